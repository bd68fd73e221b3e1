-- Keeps one client of the server for each project.

local M = {}

---@class metafront.Server
---@field cmd string[]
---@field handlers table<string, function>
---@field on_attach? fun(client: table, buffer: integer)

---@type table<string, integer> The id of each root's client. The root "" is that of no project.
local ids = {}
local last_root = ""

---@param message string
function M.report(message)
  vim.notify("metafront: " .. message, vim.log.levels.ERROR)
end

---@param path string An absolute path.
---@return string? root The nearest folder above it that has a metafront.toml.
local function root_of(path)
  local folder = vim.fn.fnamemodify(path, ":h")
  if folder == path then
    return nil
  end
  return vim.fn.filereadable(folder .. "/metafront.toml") == 1 and folder or root_of(folder)
end

---@param root string
---@param buffer integer
---@param server metafront.Server
---@return integer? id
local function start(root, buffer, server)
  local program = server.cmd[1] or ""
  if vim.fn.executable(program) ~= 1 then
    -- An error message would abort the autocommand that is running, with a stack trace.
    vim.schedule(function()
      M.report(('cannot find "%s". Install metafront, or give `cmd` to setup().'):format(program))
    end)
    return nil
  end
  local config = {
    name = "metafront",
    cmd = server.cmd,
    root_dir = root ~= "" and root or nil,
    -- Java's syntax file knows more about names, and the server's colours would hide that.
    init_options = { highlightNames = false },
    handlers = server.handlers,
    on_attach = server.on_attach,
    -- Neovim 0.7 cannot show a document, but our handler can.
    capabilities = vim.tbl_deep_extend("force", vim.lsp.protocol.make_client_capabilities(), {
      window = { showDocument = { support = true } },
    }),
  }
  if vim.fn.has("nvim-0.9") == 1 then
    return vim.lsp.start(config, { bufnr = buffer })
  end
  return (vim.lsp.start_client(config))
end

---@param buffer integer
---@param server metafront.Server
function M.attach(buffer, server)
  local path = vim.api.nvim_buf_get_name(buffer)
  -- The server goes by a file's path, so it has no use for a scratch buffer or for `fugitive://…`.
  if path == "" or vim.bo[buffer].buftype ~= "" or path:find("^%a[%w+.-]+://") then
    return
  end
  -- A file in no project, such as a bundled module, joins the client that led to it.
  local root = root_of(path) or last_root
  local id = ids[root] ---@type integer?
  if not (id and vim.lsp.get_client_by_id(id)) then
    id = start(root, buffer, server)
  end
  if id then
    ids[root], last_root = id, root
    vim.lsp.buf_attach_client(buffer, id)
    vim.bo[buffer].omnifunc = "v:lua.vim.lsp.omnifunc"
    vim.bo[buffer].tagfunc = "v:lua.vim.lsp.tagfunc"
  end
end

---Asks our server alone, whichever others the buffer has.
---@param buffer integer
---@param method string
---@param params table
---@param handler fun(failure?: { message: string })
function M.request(buffer, method, params, handler)
  for _, id in pairs(ids) do
    local client = vim.lsp.get_client_by_id(id)
    if client and client.initialized and vim.lsp.buf_is_attached(buffer, id) then
      if vim.fn.has("nvim-0.11") == 1 then
        client:request(method, params, handler, buffer)
      else
        local request = client.request --[[@as function]]
        request(method, params, handler, buffer)
      end
      return
    end
  end
  M.report("the server is not attached to this buffer")
end

return M
