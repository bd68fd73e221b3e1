vim.cmd("runtime! indent/java.vim")
