std = "luajit"
max_line_length = 130
read_globals = {
  vim = {
    other_fields = true,
    fields = {
      b = { other_fields = true, read_only = false },
      bo = { other_fields = true, read_only = false },
    },
  },
}
files["tests"] = { globals = { "vim.notify" } }
