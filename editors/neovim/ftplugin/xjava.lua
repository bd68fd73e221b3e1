vim.cmd("runtime! ftplugin/java.vim")
