" Processes, alike in Vim and Neovim. A command is a list of arguments, and no shell ever sees it.

" Calls Take(line) for each line of output, and then Finish(status, lines of standard error).
function! stoa#job#start(argv, Take, Finish) abort
  let l:state = {'Take': a:Take, 'Finish': a:Finish, 'errors': [], 'partial': '', 'status': -1, 'awaited': 2}
  if has('nvim')
    return jobstart(a:argv, {
          \ 'stdin': 'null',
          \ 'stderr_buffered': v:true,
          \ 'on_stdout': {_, pieces, __ -> s:take_pieces(l:state, pieces)},
          \ 'on_stderr': {_, lines, __ -> extend(l:state.errors, filter(lines, 'len(v:val)'))},
          \ 'on_exit': {_, status, __ -> l:state.Finish(status, l:state.errors)},
          \ })
  endif
  return job_start(a:argv, {
        \ 'in_io': 'null',
        \ 'out_cb': {_, line -> l:state.Take(line)},
        \ 'err_cb': {_, line -> add(l:state.errors, line)},
        \ 'close_cb': {_ -> s:arrive(l:state, {})},
        \ 'exit_cb': {_, status -> s:arrive(l:state, {'status': status})},
        \ })
endfunction

function! stoa#job#stop(job) abort
  return has('nvim') ? jobstop(a:job) : job_stop(a:job)
endfunction

" Waits for the command, and returns whether it succeeded. The file gets its output, or else its complaint.
function! stoa#job#save(argv, file) abort
  if has('nvim')
    let l:streams = {'stdin': 'null', 'stdout_buffered': v:true, 'stderr_buffered': v:true}
    let l:succeeded = jobwait([jobstart(a:argv, l:streams)]) == [0]
    call writefile(l:succeeded ? l:streams.stdout : l:streams.stderr, a:file, 'b')
    return l:succeeded
  endif
  let l:errors = tempname()
  let l:job = job_start(a:argv,
        \ {'in_io': 'null', 'out_io': 'file', 'out_name': a:file, 'err_io': 'file', 'err_name': l:errors})
  while job_status(l:job) ==# 'run'
    sleep 2m
  endwhile
  let l:succeeded = job_info(l:job).exitval == 0
  if !l:succeeded
    call rename(l:errors, a:file)
  endif
  call delete(l:errors)
  return l:succeeded
endfunction

" Neovim hands over lines in pieces: the first continues a line, and the last is not yet whole.
function! s:take_pieces(state, pieces) abort
  let l:lines = [a:state.partial . a:pieces[0]] + a:pieces[1:]
  let a:state.partial = remove(l:lines, -1)
  for l:line in l:lines
    call a:state.Take(l:line)
  endfor
endfunction

" Vim reports the end of the output and the end of the process in either order.
function! s:arrive(state, news) abort
  call extend(a:state, a:news)
  let a:state.awaited -= 1
  if a:state.awaited == 0
    call a:state.Finish(a:state.status, a:state.errors)
  endif
endfunction
