-- Edits a script in neovim, with the set-up of docs/editors.md, and checks what the language server makes of it.
-- .ci/editors runs it in an empty folder.

local patience = 60000

local function expect(what, found, wanted)
  assert(vim.deep_equal(found, wanted), what .. ': wanted ' .. vim.inspect(wanted) .. ', found ' .. vim.inspect(found))
  io.stdout:write('ok: ' .. what .. '\n')
end

local function eventually(what, find, wanted)
  vim.wait(patience, function() return vim.deep_equal(find(), wanted) end, 20)
  expect(what, find(), wanted)
end

local function line(number, buffer) return vim.api.nvim_buf_get_lines(buffer or 0, number - 1, number, true)[1] end

local function set_line(number, text, buffer) vim.api.nvim_buf_set_lines(buffer or 0, number - 1, number, true, { text }) end

local function ask(method, params)
  local _, answer = next(assert(vim.lsp.buf_request_sync(0, 'textDocument/' .. method, params, patience)))
  return assert(answer.result, vim.inspect(answer))
end

-- The parameters of a request at the first place where a line has this text.
local function at(number, text)
  vim.api.nvim_win_set_cursor(0, { number, assert(line(number):find(text, 1, true)) - 1 })
  return vim.lsp.util.make_position_params(0, 'utf-16')
end

-- neovim counts bytes and the protocol UTF-16, so the marked text is right only if the server's positions are.
local function marked()
  return vim.tbl_map(function(each) return line(each.lnum + 1):sub(each.col + 1, each.end_col) end, vim.diagnostic.get(0))
end

local function lenses()
  return vim.tbl_map(function(lens) return lens.command.title end, vim.lsp.codelens.get(0))
end

local function session()
  vim.fn.writefile({ 'let σ ~ Normal(mean = 5, sd = 0.8)' }, 'acier é.rel')
  vim.fn.writefile({ '#load "acier é.rel"\r', 'let S ~ Normal(2, 0.6)\r', 'let g = (* 🏗 *) σ - sqr(S^2)\r', 'form g\r' }, 'beam 1.rel')
  vim.o.hidden = true
  vim.cmd('edit acier\\ é.rel')
  local steel = vim.api.nvim_get_current_buf()
  vim.cmd('edit beam\\ 1.rel')
  eventually('an error after an emoji and a Greek letter', marked, { 'sqr' })

  local place = at(3, 'sqr')
  local fixes = ask('codeAction', {
    textDocument = place.textDocument, range = { start = place.position, ['end'] = place.position }, context = { diagnostics = {} },
  })
  vim.lsp.util.apply_workspace_edit(fixes[1].edit, 'utf-16')
  expect('a quick fix', line(3), 'let g = (* 🏗 *) σ - sqrt(S^2)')
  set_line(3, 'let g = (* 🏗 *) σ - S')
  eventually('the error goes', marked, {})

  -- 5 − 1.644854 × 0.8 = 3.6841
  expect('hover', ask('hover', at(3, 'σ')).contents.value:match('5%% value ([%d.]+)'), '3.6841')
  expect('definition', ask('definition', at(3, 'σ'))[1].uri, vim.uri_from_bufnr(steel))
  expect('completion', ask('completion', at(4, 'g')).items[2].label, 'S')
  expect('signature', ask('signatureHelp', at(2, '0.6')).activeParameter, 1)
  expect('outline', vim.tbl_map(function(each) return each.name end, ask('documentSymbol', at(1, '#'))), { 'S', 'g', 'form g' })

  -- β = (5 − 2)/√(0.8² + 0.6²) = 3
  at(4, 'form')
  vim.cmd('doautocmd CursorHold')
  eventually('a lens', lenses, { 'Solve' })
  vim.lsp.codelens.run()
  eventually('β and pf on request', lenses, { 'β = 3.0000, pf = 0.001350' })

  vim.lsp.util.apply_workspace_edit(ask('rename', vim.tbl_extend('error', at(3, 'σ'), { newName = 'f_y' })), 'utf-16')
  expect('rename in two files', { line(1, steel), line(3) }, { 'let f_y ~ Normal(mean = 5, sd = 0.8)', 'let g = (* 🏗 *) f_y - S' })
  set_line(1, 'let other = 1', steel)
  eventually('an unsaved edit of the loaded file', marked, { 'f_y' })
end

local passed, failure = pcall(session)
if not passed then io.stderr:write(failure .. '\n') end
vim.cmd(passed and 'qall!' or 'cquit')
