vim.cmd("runtime! syntax/java.vim")
