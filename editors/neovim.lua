local client ---@type integer?
vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, {
  pattern = "*.sk",
  callback = function()
    vim.cmd([[setlocal filetype=skel commentstring=(*\ %s\ *) omnifunc=v:lua.vim.lsp.omnifunc]])
    local start = vim.lsp.start or vim.lsp.start_client
    client = client or start({ name = "skel", cmd = { "skel", "lsp" }, root_dir = vim.fn.getcwd() })
    vim.lsp.buf_attach_client(0, client)
  end,
})
