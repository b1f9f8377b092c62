" Runs one search at a time, and turns its JSON records into a quickfix list.

let s:search = {}
let s:status = ''

function! stoa#search(arguments, range) abort
  call stoa#stop()
  let l:query = stoa#query#parse(a:arguments, a:range)
  if has_key(l:query, 'error')
    return stoa#say(l:query.error, 'ErrorMsg')
  endif
  call s:start(l:query.snippet, ['grep', '--story', '--limit', string(get(g:, 'stoa_limit', 1000))]
        \ + get(g:, 'stoa_options', []) + l:query.options + ['-e', l:query.snippet]
        \ + (empty(l:query.paths) ? [] : ['--'] + l:query.paths))
endfunction

" Lists the events of the line under the cursor, in a file or in an old version of one.
function! stoa#story() abort
  call stoa#stop()
  let l:version = stoa#version#here()
  if empty(l:version) && (&buftype !=# '' || bufname('%') ==# '' || &modified)
    return stoa#say('a story needs a line of a saved file', 'ErrorMsg')
  endif
  let l:place = (empty(l:version) ? './' . expand('%:t') : ':/' . l:version.path) . ':' . line('.')
  call s:start(l:place, ['story', l:place] + (empty(l:version) ? [] : [l:version.commit]))
endfunction

function! s:start(title, arguments) abort
  let l:program = get(g:, 'stoa_executable', 'git-stoa')
  if !executable(l:program)
    return stoa#say(l:program . ' is not in $PATH; set g:stoa_executable', 'ErrorMsg')
  endif
  let l:search = {'folder': s:folder(), 'title': a:title, 'command': a:arguments[0], 'commits': {}, 'stories': []}
  let l:argv = [l:program, '-C', l:search.folder, a:arguments[0], '--json', '--progress'] + a:arguments[1:]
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
  elseif l:record.type ==# 'story'
    call add(a:search.stories, l:record)
  elseif l:record.type ==# 'progress'
    call stoa#say(l:record.phase . ' ' . l:record.done . (has_key(l:record, 'total') ? '/' . l:record.total : ''))
  elseif l:record.type ==# 'error' || l:record.type ==# 'summary'
    let a:search[l:record.type] = l:record
  endif
endfunction

function! s:day(search, commit) abort
  return a:search.commits[a:commit].date[:9]
endfunction

" Newest first.
function! s:commits(story, kind) abort
  return reverse(map(filter(copy(a:story.events), {_, event -> event.kind ==# a:kind}), 'v:val.commit'))
endfunction

" `line` has a path, a text and a place, as a story does.
function! s:entry(search, line, added, removed, note) abort
  " The column counts a UTF-8 byte-order mark, which the buffer will not show.
  let l:mark = a:line.newest.line == 1 && stridx(a:line.text, "\xef\xbb\xbf") == 0 ? 3 : 0
  return {
        \ 'bufnr': stoa#version#add(a:search.folder, extend({'added': a:added, 'removed': a:removed}, a:line)),
        \ 'module': a:line.newest.commit[:7] . ':' . strtrans(a:line.path),
        \ 'lnum': a:line.newest.line,
        \ 'col': max([1, a:line.newest.column - l:mark]),
        \ 'text': '[' . a:note . '] ' . trim(a:line.text[l:mark :]),
        \ }
endfunction

function! s:story_entry(search, story) abort
  let l:until = a:story.in_head ? 'HEAD' : s:day(a:search, a:story.events[-1].commit)
  return s:entry(a:search, a:story, s:commits(a:story, 'added'), s:commits(a:story, 'removed'),
        \ s:day(a:search, a:story.events[0].commit) . '..' . l:until)
endfunction

function! s:event_entry(search, story, event) abort
  let l:line = extend({'newest': {'commit': get(a:event, 'parent', a:event.commit), 'line': a:event.line, 'column': 1}},
        \ a:event)
  return s:entry(a:search, l:line, a:event.kind ==# 'removed' ? s:commits(a:story, 'added') : [a:event.commit],
        \ s:commits(a:story, 'removed'), printf('%s %s by %s', s:day(a:search, a:event.commit), a:event.kind,
        \ a:search.commits[a:event.commit].mapped_author))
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
  let l:of_one_line = a:search.command ==# 'story' && !empty(a:search.stories)
  let l:entries = l:of_one_line ?
        \ map(copy(a:search.stories[0].events), {_, event -> s:event_entry(a:search, a:search.stories[0], event)}) :
        \ map(copy(a:search.stories), {_, story -> s:story_entry(a:search, story)})
  call setqflist([], ' ', {'title': 'Stoa ' . strtrans(a:search.title), 'items': l:entries})
  if get(g:, 'stoa_open', 1) && mode() ==# 'n' && getcmdwintype() ==# ''
    botright cwindow
  endif
  let l:outcome = empty(l:entries) ? 'nothing found' : s:counted(len(l:entries), l:of_one_line ? 'event' : 'line')
  let l:notes = (a:search.summary.truncated ? ['more lie past g:stoa_limit'] : []) + a:messages
  call stoa#say(join([l:outcome] + l:notes, '; '), empty(l:notes) ? 'None' : 'WarningMsg')
endfunction
