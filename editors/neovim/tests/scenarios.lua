-- What a user does in a small project. tests/e2e/lsp/neovim.rs runs each scenario in a Neovim of its own.

local PROGRAM = "src/main/xjava/Main.xjava"

---@type string[]
local notices = {}
vim.notify = function(message)
  table.insert(notices, message)
end

local function expect(actual, expected)
  assert(vim.deep_equal(actual, expected), vim.inspect(actual) .. " is not " .. vim.inspect(expected))
end

---@param what string
---@param condition fun(): any
local function await(what, condition)
  local function holds()
    return not not condition()
  end
  assert(vim.wait(60000, holds, 5), "never saw " .. what .. "; notices: " .. vim.inspect(notices))
end

local function clients()
  local ours = vim.lsp.get_clients and vim.lsp.get_clients({ bufnr = 0 }) or vim.lsp.buf_get_clients(0)
  return vim.tbl_values(ours)
end

---@param file string
---@return table client
local function open(file)
  vim.cmd("edit " .. vim.fn.fnameescape(file))
  await("a client for " .. file, function()
    return #clients() == 1 and clients()[1].initialized
  end)
  return clients()[1]
end

---@param pattern string
local function go_to(pattern)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern, "c") > 0, pattern)
end

---@param count integer
local function await_diagnostics(count)
  await(count .. " diagnostics", function()
    return #vim.diagnostic.get(0) == count
  end)
  return vim.diagnostic.get(0)[1]
end

---@param file string The name of the file that the definition is in.
local function go_to_definition(file)
  await(file, function()
    -- Neovim waits one second for the answer, and the grammar may take longer to load.
    vim.cmd([[silent! execute "normal! \<C-]>"]])
    return vim.fn.expand("%:t") == file
  end)
end

---@param text string What the window on the right comes to show.
local function expand(text)
  vim.cmd("MetafrontExpand")
  await(text, function()
    return table.concat(vim.fn.getbufline(vim.fn.winbufnr(2), 1, "$"), "\n"):find(text, 1, true)
  end)
end

---@param pattern string
local function colour_of(pattern)
  go_to(pattern)
  return vim.fn.synIDattr(vim.fn.synID(vim.fn.line("."), vim.fn.col("."), 1), "name")
end

local scenarios = {}

function scenarios.diagnostics()
  open(PROGRAM)
  vim.cmd([[4s/"Hello, world");/"Hello, 🌍" 1);/]])
  local diagnostic = await_diagnostics(1)
  expect({ diagnostic.code, diagnostic.severity, diagnostic.lnum }, { "syntax", vim.diagnostic.severity.ERROR, 3 })
  expect(vim.trim(vim.fn.getline(4):sub(diagnostic.col + 1)), "1);")
  vim.cmd([[4s/ 1);/);/]])
  await_diagnostics(0)
  assert(vim.bo.modified)
end

function scenarios.renaming()
  open(PROGRAM)
  vim.cmd("saveas src/main/xjava/Other.xjava")
  -- As between two keys.
  vim.wait(1)
  vim.cmd("3s/> 0/>/")
  expect(await_diagnostics(1).lnum, 2)
end

function scenarios.definitions()
  local client = open(PROGRAM)
  go_to("unless")
  go_to_definition("Unless.mf")
  expect({ vim.fn.expand("%:."), vim.fn.line("."), vim.bo.filetype }, { "syntax/Unless.mf", 2, "metafront" })
  go_to("Block")
  go_to_definition("Java.mf")
  expect(vim.fn.expand("<cword>"), "Block")
  assert(vim.fn.getline("."):find("^%s*Block%["), vim.fn.getline("."))
  expect({ #clients(), clients()[1].id }, { 1, client.id })
end

function scenarios.expansion()
  open(PROGRAM)
  expand("{ if (!(names.length > 0)) { // nobody to greet")
  vim.cmd("3s/> 0/> 1/")
  expand("if (!(names.length > 1))")
  expect({ vim.fn.winnr("$"), vim.fn.expand("%:.") }, { 2, PROGRAM })
  local shown = vim.bo[vim.fn.winbufnr(2)]
  expect({ shown.filetype, shown.readonly }, { "java", true })

  vim.cmd("3s/> 1/>/")
  vim.cmd("MetafrontExpand")
  await("why there is no expansion", function()
    return vim.startswith(notices[#notices] or "", "metafront: ")
  end)
end

function scenarios.own_language()
  local first = open(PROGRAM)
  local second = open("sums/src/a.sum")
  expect(vim.bo.filetype, "sums")
  expect(await_diagnostics(1).code, "syntax")
  expect({ first.config.root_dir, second.config.root_dir }, { vim.fn.getcwd(), vim.fn.getcwd() .. "/sums" })
  assert(first.id ~= second.id)
  expect(open("syntax/Unless.mf").id, first.id)
end

function scenarios.tutorial()
  open("src/Main.xjava")
  vim.cmd("4s/(3)/(3+)/")
  expect(await_diagnostics(1).lnum, 3)
  vim.cmd("4s/(3+)/(3)/")
  await_diagnostics(0)
  expand("for (int i1 = 3;")
  go_to("repeat")
  go_to_definition("Repeat.mf")
  vim.cmd("%s/repeat (/times (/g")
  open("src/Main.xjava")
  expect(await_diagnostics(1).lnum, 3)
end

function scenarios.colours()
  open(PROGRAM)
  expect(colour_of("nobody"), "javaLineComment")
  open("syntax/Unless.mf")
  expect(
    vim.tbl_map(colour_of, { "extension", "unless]", "<?", "Block", "if (", "body> }", "^}" }),
    { "metafrontKeyword", "metafrontLabel", "metafrontAttractor", "metafrontSymbol", "metafrontTemplate", "metafrontGap", "" }
  )
  if vim.fn.has("nvim-0.9") == 1 then
    expect(vim.api.nvim_get_hl(0, { name = "@lsp.type.string.metafront" }).link, "metafrontUncoloured")
  end
  local modules = vim.fn.glob("~/metafront/*/bundled/*.mf", false, true)
  assert(#modules > 0)
  for _, module in ipairs(modules) do
    vim.cmd("enew! | setlocal buftype=nofile filetype=metafront")
    vim.fn.setline(1, vim.fn.readfile(module))
    expect({ module, colour_of("^}") }, { module, "" })
  end
end

function scenarios.missing_server()
  require("metafront").setup({ cmd = { "no-metafront", "lsp" } })
  vim.cmd("edit " .. PROGRAM)
  await("a notice", function()
    return notices[1]
  end)
  vim.cmd("MetafrontExpand")
  expect(notices, {
    'metafront: cannot find "no-metafront". Install metafront, or give `cmd` to setup().',
    "metafront: the server is not attached to this buffer",
  })
end

local passed, failure = xpcall(function()
  scenarios[vim.env.SCENARIO]()
  -- An error in a callback only leaves a message.
  local messages = vim.fn.execute("messages")
  assert(not messages:find("E%d+:") and not messages:find("Error"), messages)
end, debug.traceback)
io.stdout:write(passed and "passed" or failure)
vim.cmd("qall!")
