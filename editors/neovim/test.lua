-- Drives beanrun.lua with a user's keys, in testdata/shop. .ci/neovim runs it.

local patience = 120 -- seconds, for a first load of Go's types on a busy machine

--- Lets the editor's main loop act on keys and on the server's answers, which vim.wait would not.
---@param what string
---@param holds fun(): boolean
local function await(what, holds)
  local test, deadline = coroutine.running(), os.time() + patience
  while not holds() do
    if os.time() > deadline then
      error(("never saw %s; the line is %q, the diagnostics are %s"):format(what, vim.fn.getline("."), vim.inspect(vim.diagnostic.get(0))), 0)
    end
    vim.defer_fn(function() coroutine.resume(test) end, 20)
    coroutine.yield()
  end
  io.stdout:write("ok: ", what, "\n")
end

---@param what string
---@param got string
---@param want string
local function expect(what, got, want)
  if got ~= want then
    error(("%s: got %q, want %q"):format(what, got, want), 0)
  end
  io.stdout:write("ok: ", what, "\n")
end

local function test()
  vim.cmd("edit app.xml")
  await("a diagnostic", function() return #vim.diagnostic.get(0) > 0 end)
  local found = vim.diagnostic.get(0)[1]
  expect("its message", found.message:match('has no property "%a+"') or found.message, 'has no property "pageSise"')
  -- The line has a character beyond U+FFFF before the word.
  expect("its place", vim.fn.getline(found.lnum + 1):sub(found.col + 1, found.end_col), "pageSise")

  vim.api.nvim_win_set_cursor(0, { found.lnum + 1, found.col })
  vim.api.nvim_input("ciwpag<C-x><C-o>")
  await("a completed property", function() return vim.fn.getline("."):find('name="pageSize"', 1, true) ~= nil end)
  vim.api.nvim_input("<Esc>")
  await("no diagnostic, with nothing saved", function() return vim.fn.mode() == "n" and #vim.diagnostic.get(0) == 0 end)

  vim.api.nvim_input("<C-]>")
  await("a jump to Go", function() return vim.fn.expand("%:t") == "store.go" end)
  expect("the field", vim.fn.expand("<cword>"), "PageSize")
end

coroutine.wrap(function()
  local passed, failure = pcall(test)
  if not passed then
    io.stderr:write("FAIL: ", tostring(failure), "\n")
  end
  vim.cmd(passed and "qall!" or "cquit")
end)()
