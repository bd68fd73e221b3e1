-- Shows what a program expands to, in a window beside it.

local clients = require("metafront.clients")

local M = {}

---The server answers by asking to show a document, as it does for its code action.
function M.request()
  local buffer = vim.api.nvim_get_current_buf()
  local params = { command = "metafront.showExpansion", arguments = { vim.uri_from_bufnr(buffer) } }
  clients.request(buffer, "workspace/executeCommand", params, function(failure)
    if failure then
      clients.report(failure.message)
    end
  end)
end

---Handles `window/showDocument`. The cursor stays where it is.
---@param params { uri: string }
---@return { success: boolean }
function M.show_document(_, params)
  local origin = vim.api.nvim_get_current_win()
  local buffer = vim.uri_to_bufnr(params.uri)
  local window = vim.fn.bufwinid(buffer)
  if window == -1 then
    vim.cmd("rightbelow vsplit")
  else
    vim.api.nvim_set_current_win(window)
  end
  -- The file is new since the last time, and a hidden buffer would keep the old text.
  vim.cmd("silent noswapfile view " .. vim.fn.fnameescape(vim.uri_to_fname(params.uri)))
  vim.bo[buffer].bufhidden = "wipe"
  vim.api.nvim_set_current_win(origin)
  return { success = true }
end

return M
