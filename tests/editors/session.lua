-- What a user does in Neovim, on a copy of `imp`. It exits with 1 at the first thing that goes wrong.

---@param what string
---@param holds fun(): any
local function await(what, holds)
  assert(vim.wait(60000, holds, 10), "waited in vain for " .. what)
end

---@param text string
local function go_to(text)
  vim.cmd("normal! gg")
  assert(vim.fn.search("\\V" .. text) > 0, "there is no " .. text)
end

---@param text string
---@return boolean
local function is_shown(text)
  for _, window in ipairs(vim.api.nvim_list_wins()) do
    local lines = vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, true)
    if table.concat(lines, "\n"):find(text, 1, true) then return true end
  end
  return false
end

local function session()
  vim.o.hidden = true
  assert(vim.bo.filetype == "skel")
  go_to("add (v1, v2)")
  vim.cmd("normal! cw(* λ 🦀 *) addd")
  await("an error", function() return #vim.diagnostic.get(0) == 1 end)
  local problem = vim.diagnostic.get(0)[1]
  assert(vim.fn.getline(problem.lnum + 1):sub(problem.col + 1, problem.end_col) == "addd")

  vim.ui.select = function(choices, _, choose) choose(choices[1]) end
  vim.lsp.buf.code_action()
  await("the fix", function() return is_shown("*) add (v1") and #vim.diagnostic.get(0) == 0 end)

  go_to("| Plus (e1, e2)")
  vim.lsp.buf.hover()
  await("the steps of a rule", function() return is_shown("Textbook steps") end)

  go_to("add : (value")
  vim.lsp.buf.definition()
  await("the instance", function() return vim.fn.expand("%:t") == "imp.impl.sk" end)
  assert(vim.fn.expand("<cword>") == "add")

  vim.lsp.buf.rename("sum")
  await("the rename", function() return is_shown("val sum") end)

  vim.cmd("%s/^val sum /val    sum/")
  local format = vim.lsp.buf.format or vim.lsp.buf.formatting
  format()
  await("the formatting", function() return is_shown("val sum (") end)
  vim.cmd("wall")
end

local is_done, reason = pcall(session)
if not is_done then io.stderr:write(reason, "\n") end
vim.cmd(is_done and "qall" or "cquit")
