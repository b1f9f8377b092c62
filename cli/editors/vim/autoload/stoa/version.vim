" Read-only buffers that hold a file as it was at a commit, or the commits that added or removed a line.
" Their text and names come from the repository, so none of it is ever part of an Ex command.

" By buffer name: {folder, commit, path, spans}. A buffer is only read when it is first shown.
let s:versions = {}

" Returns the number of the buffer that shows a line at its `newest` place. It has `added` and `removed` commits.
function! stoa#version#add(folder, span) abort
  let l:path = has_key(a:span, 'path_base64') ? s:from_base64(a:span.path_base64) : a:span.path
  let l:buffer = bufadd('stoa://' . a:span.newest.commit . '/' . strtrans(l:path))
  let l:version = get(s:versions, bufname(l:buffer), {'spans': {}})
  let s:versions[bufname(l:buffer)] =
        \ extend(l:version, {'folder': a:folder, 'commit': a:span.newest.commit, 'path': l:path})
  let l:version.spans[a:span.newest.line] = a:span
  return l:buffer
endfunction

" Empty in any other buffer.
function! stoa#version#here() abort
  return get(s:versions, bufname('%'), {})
endfunction

function! stoa#version#read() abort
  if !has_key(s:versions, bufname('%'))
    return stoa#say('no search has named this version', 'ErrorMsg')
  endif
  let l:version = s:versions[bufname('%')]
  call s:fill(l:version.folder, ['cat-file', 'blob', l:version.commit . ':' . l:version.path],
        \ 'ucs-bom,utf-8,cp1252,latin1')
  if exists('#filetypedetect#BufRead')
    doautocmd <nomodeline> filetypedetect BufRead
  endif
  nnoremap <buffer> <silent> <nowait> a :<C-U>call stoa#version#show('added')<CR>
  nnoremap <buffer> <silent> <nowait> r :<C-U>call stoa#version#show('removed')<CR>
  nnoremap <buffer> <silent> <nowait> s :<C-U>StoaStory<CR>
endfunction

" Shows the commits that 'added' or 'removed' the found line nearest to the cursor.
function! stoa#version#show(change) abort
  let l:version = s:versions[bufname('%')]
  let l:Distance = {span -> abs(span.newest.line - line('.'))}
  let l:span = sort(values(l:version.spans), {x, y -> l:Distance(x) - l:Distance(y)})[0]
  if empty(l:span[a:change])
    return stoa#say('no commit has ' . a:change . ' this line', 'WarningMsg')
  endif
  new
  setlocal buftype=nofile bufhidden=wipe nobuflisted
  call s:fill(l:version.folder, ['show', '--stat', '--patch', '--diff-merges=first-parent', '--no-color',
        \ '--no-ext-diff', '--no-textconv'] + l:span[a:change] + ['--'], '')
  setlocal filetype=git
  nnoremap <buffer> <silent> <nowait> q :<C-U>close<CR>
  call search('\C\V\^' . (a:change ==# 'added' ? '+' : '-') . '\.\*' . escape(l:span.text, '\'), 'cW')
endfunction

" Fills the current buffer with what git prints, in the first of the encodings that fits.
function! s:fill(folder, arguments, encodings) abort
  setlocal nomodeline noswapfile noundofile modifiable noreadonly
  let b:stoa_folder = a:folder
  let l:file = tempname()
  let l:saved = [&fileencodings, &fileformats]
  try
    if stoa#job#save(['git', '-C', a:folder] + a:arguments, l:file)
      let [&fileencodings, &fileformats] = [a:encodings, 'unix,dos']
      " Without :lockmarks, the quickfix entries would move down with the lines.
      silent lockmarks keepjumps %delete _
      execute 'silent noautocmd lockmarks keepalt keepjumps read ++edit' fnameescape(l:file)
      silent lockmarks keepjumps 1delete _
    else
      call stoa#say(join(readfile(l:file)), 'ErrorMsg')
    endif
  finally
    let [&fileencodings, &fileformats] = l:saved
    call delete(l:file)
    setlocal nomodified nomodifiable readonly
  endtry
endfunction

function! s:from_base64(text) abort
  let l:digits = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/'
  let [l:bytes, l:value, l:range] = ['', 0, 1]
  for l:digit in split(trim(a:text, '='), '\zs')
    let [l:value, l:range] = [l:value * 64 + stridx(l:digits, l:digit), l:range * 64]
    if l:range >= 256
      let l:range = l:range / 256
      let [l:bytes, l:value] = [l:bytes . printf('%c', l:value / l:range), l:value % l:range]
    endif
  endfor
  return l:bytes
endfunction
