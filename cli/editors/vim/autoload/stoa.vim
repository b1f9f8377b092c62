" Runs one search at a time, and turns its JSON records into a quickfix list.

let s:search = {}
let s:status = ''

function! stoa#search(arguments, range) abort
  call stoa#stop()
  let l:query = stoa#query#parse(a:arguments, a:range)
  let l:program = get(g:, 'stoa_executable', 'git-stoa')
  if has_key(l:query, 'error')
    return stoa#say(l:query.error, 'ErrorMsg')
  elseif !executable(l:program)
    return stoa#say(l:program . ' is not in $PATH; set g:stoa_executable', 'ErrorMsg')
  endif
  let l:search = {'folder': s:folder(), 'snippet': l:query.snippet, 'commits': {}, 'spans': []}
  let l:limit = string(get(g:, 'stoa_limit', 1000))
  let l:argv = [l:program, '-C', l:search.folder, 'grep', '--json', '--spans', '--progress', '--limit', l:limit]
        \ + get(g:, 'stoa_options', []) + l:query.options + ['-e', l:query.snippet]
  call stoa#say('searching')
  let l:search.job = stoa#job#start(l:argv, function('s:take', [l:search]), function('s:finish', [l:search]))
  let s:search = l:search
endfunction

function! stoa#stop() abort
  if stoa#running()
    let l:job = s:search.job
    let s:search = {}
    call stoa#job#stop(l:job)
    call stoa#say('stopped')
  endif
endfunction

function! stoa#running() abort
  return !empty(s:search)
endfunction

function! stoa#status() abort
  return s:status
endfunction

" With a highlight group, the message is kept in :messages.
function! stoa#say(text, ...) abort
  let s:status = a:text
  if mode() !=# 'c' || a:0
    redraw
    execute 'echohl' get(a:, 1, 'None')
    if a:0
      echomsg 'stoa: ' . a:text
    else
      echo 'stoa: ' . strtrans(a:text)
    endif
    echohl None
  endif
  if exists('#User#StoaStatus')
    doautocmd <nomodeline> User StoaStatus
  endif
endfunction

function! s:folder() abort
  let l:own = expand('%:p:h')
  return get(b:, 'stoa_folder', &buftype ==# '' && isdirectory(l:own) ? l:own : getcwd())
endfunction

" A Vim string cannot hold NUL, so it becomes the replacement character.
function! s:decode(line) abort
  return json_decode(stridx(a:line, '\u0000') < 0 ? a:line :
        \ substitute(a:line, '\C\\\(u0000\|.\)', {m -> m[1] ==# 'u0000' ? '\ufffd' : m[0]}, 'g'))
endfunction

function! s:take(search, line) abort
  if a:search isnot s:search
    return
  endif
  try
    let l:record = s:decode(a:line)
  catch
    let l:record = {'type': 'error', 'message': 'git-stoa printed something that is not JSON'}
  endtry
  if l:record.type ==# 'commit'
    let a:search.commits[l:record.commit] = l:record
  elseif l:record.type ==# 'span'
    call add(a:search.spans, l:record)
  elseif l:record.type ==# 'progress'
    call stoa#say(l:record.phase . ' ' . l:record.done . (has_key(l:record, 'total') ? '/' . l:record.total : ''))
  elseif l:record.type ==# 'error' || l:record.type ==# 'summary'
    let a:search[l:record.type] = l:record
  endif
endfunction

function! s:lifetime(search, span) abort
  let l:Day = {id -> a:search.commits[id].date[:9]}
  let l:from = empty(a:span.added) ? '' : l:Day(a:span.added[-1])
  let l:to = a:span.in_head ? 'HEAD' : l:Day(empty(a:span.removed) ? a:span.newest.commit : a:span.removed[0])
  return printf('[%s..%s]', l:from, l:to)
endfunction

function! s:entry(search, span) abort
  " The column counts a UTF-8 byte-order mark, which the buffer will not show.
  let l:mark = a:span.newest.line == 1 && stridx(a:span.text, "\xef\xbb\xbf") == 0 ? 3 : 0
  return {
        \ 'bufnr': stoa#version#add(a:search.folder, a:span),
        \ 'module': a:span.newest.commit[:7] . ':' . strtrans(a:span.path),
        \ 'lnum': a:span.newest.line,
        \ 'col': a:span.newest.column - l:mark,
        \ 'text': s:lifetime(a:search, a:span) . ' ' . trim(a:span.text[l:mark :]),
        \ }
endfunction

function! s:counted(count, noun) abort
  return a:count . ' ' . a:noun . (a:count == 1 ? '' : 's')
endfunction

function! s:finish(search, status, messages) abort
  if a:search isnot s:search
    return
  endif
  let s:search = {}
  if has_key(a:search, 'error')
    return stoa#say(a:search.error.message, 'ErrorMsg')
  elseif !has_key(a:search, 'summary')
    return stoa#say(join(['git-stoa ended with status ' . a:status] + a:messages, '; '), 'ErrorMsg')
  endif
  let l:entries = map(copy(a:search.spans), {_, span -> s:entry(a:search, span)})
  call setqflist([], ' ', {'title': 'Stoa ' . strtrans(a:search.snippet), 'items': l:entries})
  if get(g:, 'stoa_open', 1) && mode() ==# 'n' && getcmdwintype() ==# ''
    botright cwindow
  endif
  let l:outcome = empty(l:entries) ? 'nothing found' :
        \ s:counted(len(l:entries), 'line') . ' in ' . s:counted(a:search.summary.commits, 'commit')
  let l:notes = (a:search.summary.truncated ? ['more lie past g:stoa_limit'] : []) + a:messages
  call stoa#say(join([l:outcome] + l:notes, '; '), empty(l:notes) ? 'None' : 'WarningMsg')
endfunction
