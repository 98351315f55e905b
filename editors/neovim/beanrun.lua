-- Starts "beanrun lsp" for XML files, once for each Go module. For Neovim 0.7 and later.

---@type string[]
local command = { "beanrun", "lsp" }

---@type table<string, string[]|string[][]|table<string, string>>
local settings = {} -- such as { profiles = { "dev" } }

---@type table<string, integer?>
local clients = {} -- by folder, for Neovim 0.7, which has no vim.lsp.start

---@param _ table the client
---@param buffer integer
local function on_attach(_, buffer)
  vim.bo[buffer].omnifunc = "v:lua.vim.lsp.omnifunc"
  vim.bo[buffer].tagfunc = "v:lua.vim.lsp.tagfunc"
end

---@param event { buf: integer }
local function start(event)
  local folder = vim.fn.fnamemodify(vim.api.nvim_buf_get_name(event.buf), ":p:h")
  local go_mod = vim.fn.findfile("go.mod", vim.fn.escape(folder, " ,") .. ";")
  local root = go_mod == "" and vim.fn.getcwd() or vim.fn.fnamemodify(go_mod, ":p:h")
  local config = { name = "beanrun", cmd = command, cmd_cwd = root, root_dir = root, init_options = settings, on_attach = on_attach }
  if vim.lsp.start then
    vim.lsp.start(config, { bufnr = event.buf })
    return
  end
  if not (clients[root] and vim.lsp.get_client_by_id(clients[root])) then
    clients[root] = vim.lsp.start_client(config)
  end
  if clients[root] then
    vim.lsp.buf_attach_client(event.buf, clients[root])
  end
end

vim.api.nvim_create_autocmd("FileType", { pattern = "xml", callback = start })
