-- metafront in Neovim 0.7 and later: file types, the language server and :MetafrontExpand.

local clients = require("metafront.clients")
local expansion = require("metafront.expansion")

local M = {}

---@class metafront.Options
---@field cmd? string[] The server's command line.
---@field extensions? table<string, string> The file type for each file ending of a further language.
---@field on_attach? fun(client: table, buffer: integer) Runs for each buffer that the server gets.

---@param extensions table<string, string>
---@param group integer
local function detect(extensions, group)
  if vim.fn.has("nvim-0.8") == 1 then
    vim.filetype.add({ extension = extensions })
    return
  end
  vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, {
    group = group,
    callback = function(event)
      local filetype = extensions[vim.fn.fnamemodify(event.file, ":e")] ---@type string?
      if filetype then
        vim.bo[event.buf].filetype = filetype
      end
    end,
  })
end

---Neovim 0.7 does not tell a server of `:saveas`. Reading the file again does.
---@param filetypes string[]
---@param group integer
local function follow_renaming(filetypes, group)
  vim.api.nvim_create_autocmd("BufFilePost", {
    group = group,
    callback = vim.schedule_wrap(function(event)
      local options = vim.api.nvim_buf_is_loaded(event.buf) and vim.bo[event.buf]
      local is_ours = options and vim.tbl_contains(filetypes, options.filetype)
      if is_ours and not options.modified and vim.fn.filereadable(event.match) == 1 then
        vim.api.nvim_buf_call(event.buf, function()
          vim.cmd("silent edit")
        end)
      end
    end),
  })
end

---@param options? metafront.Options
function M.setup(options)
  options = options or {}
  local extensions = vim.tbl_extend("force", { mf = "metafront", xjava = "xjava" }, options.extensions or {})
  ---@type metafront.Server
  local server = {
    cmd = options.cmd or { "metafront", "lsp" },
    on_attach = options.on_attach,
    handlers = { ["window/showDocument"] = expansion.show_document },
  }

  local group = vim.api.nvim_create_augroup("metafront", { clear = true })
  detect(extensions, group)
  if vim.fn.has("nvim-0.8") == 0 then
    follow_renaming(vim.tbl_values(extensions), group)
  end
  vim.api.nvim_create_autocmd("FileType", {
    group = group,
    pattern = vim.tbl_values(extensions),
    callback = function(event)
      clients.attach(event.buf, server)
    end,
  })
  vim.api.nvim_create_user_command("MetafrontExpand", expansion.request, {
    desc = "Show what this program expands to",
  })
end

return M
