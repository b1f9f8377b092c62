" The Vim plugin, in Vim and in Neovim. run.py makes the history and starts the editor in it.

set encoding=utf-8
scriptencoding utf-8
set modeline modelines=5 nomore
let &runtimepath = escape($TEST_PLUGINS, ',') . '/vim,' . &runtimepath
filetype plugin on
syntax on
runtime plugin/stoa.vim

let s:repository = getcwd()
let s:tests = {}
autocmd User StoaStatus call add(s:statuses, stoa#status())

function! s:wait() abort
  while stoa#running()
    sleep 5m
  endwhile
  return getqflist()
endfunction

function! s:search(arguments) abort
  execute 'Stoa' a:arguments
  return s:wait()
endfunction

" Opens the only result, and returns its line from the cursor on.
function! s:open(arguments) abort
  call assert_equal(1, len(s:search(a:arguments)), a:arguments . ': ' . stoa#status())
  cfirst
  return strpart(getline('.'), col('.') - 1)
endfunction

function! s:tests.opens_the_old_version_on_the_match() abort
  call assert_equal('gone_needle();', s:open('gone_needle'))
  call assert_equal(['int top;', 'int before;', '/* é→𝄞 */ gone_needle();', 'int after;'], getline(1, '$'))
  call assert_match('^stoa://\x\{40}/old dir/café: one\.c$', bufname('%'))
  call assert_equal([3, 'c', 1, 0, 0], [line('.'), &filetype, &readonly, &modifiable, &modified])
  call assert_equal('cComment', synIDattr(synID(3, 4, 1), 'name'))
  call assert_equal('[2020-09-13..2020-09-15] /* é→𝄞 */ gone_needle();', getqflist()[0].text)
  call assert_equal('1 line', stoa#status())
endfunction

function! s:tests.tells_the_story_of_a_line() abort
  call s:open('gone_needle')
  normal s
  call assert_equal([[2, '[2020-09-13 added by Test] /* é→𝄞 */ gone_needle();'],
        \ [3, '[2020-09-15 removed by Test] /* é→𝄞 */ gone_needle();']], map(s:wait(), '[v:val.lnum, v:val.text]'))
  cfirst
  call assert_equal(['int before;', 2], [getline(1), line('.')])
  call writefile(['not committed', 'twice_needle one'], 'a.txt')
  edit a.txt
  2
  execute "normal \<Plug>(stoa-story)"
  call assert_equal([[1], '1 event'], [map(s:wait(), 'v:val.lnum'), stoa#status()])
  wincmd t
  1
  StoaStory
  call assert_equal([], s:wait())
  call assert_match('not committed', stoa#status())
endfunction

function! s:tests.keys_show_the_commits() abort
  call s:open('gone_needle')
  for [l:key, l:subject, l:sign] in [['a', 'Add the files', '+'], ['r', 'Remove the needle', '-']]
    execute 'normal' l:key
    call assert_equal(['git', '    ' . l:subject, 0], [&filetype, getline(5), &modeline])
    call assert_equal(l:sign . '/* é→𝄞 */ gone_needle();', getline('.'))
    normal q
  endfor
  call s:open('legacy_needle')
  normal r
  call assert_equal('no commit has removed this line', stoa#status())
endfunction

function! s:tests.steps_through_results_in_one_window() abort
  call assert_equal(2, len(s:search('twice_needle')))
  call assert_equal('quickfix', &buftype)
  cfirst
  let l:seen = [getline('.')]
  cnext
  call assert_equal(['  twice_needle two', 'twice_needle one'], sort(add(l:seen, getline('.'))))
  call assert_equal(2, winnr('$'))
  call assert_match('\.\.HEAD]', getqflist()[0].text)
endfunction

function! s:tests.takes_quotes_and_shell_characters_literally() abort
  call assert_equal($TEST_QUOTES, s:open($TEST_QUOTES))
  call assert_equal('-i is a flag', s:open('-- -i is'))
endfunction

function! s:tests.takes_the_word_under_the_cursor() abort
  call setline(1, 'call(gone_needle, 1)')
  call cursor(1, 8)
  execute "normal \<Plug>(stoa)"
  call assert_equal([3], map(s:wait(), 'v:val.lnum'))
endfunction

function! s:tests.takes_a_selection_of_many_lines() abort
  call setline(1, ['other sum(int é) {', '  return é differs'])
  execute "normal gg0wvj0fr7l\<Plug>(stoa)"
  call assert_equal([[1, 5]], map(s:wait(), '[v:val.lnum, v:val.col]'))
  call assert_match('{.\+return é$', getqflist({'title': 1}).title)
endfunction

function! s:tests.takes_a_range_with_options() abort
  call setline(1, ['return é+1;', '}'])
  1,2Stoa
  call assert_equal([[], 'nothing found'], [s:wait(), stoa#status()])
  1,2Stoa --ignore-space
  call assert_equal([[2, 3]], map(s:wait(), '[v:val.lnum, v:val.col]'))
endfunction

function! s:tests.passes_options() abort
  call assert_equal('twice_needle two', s:open('--path=b.* twice_needle'))
  call assert_equal([], s:search('legaky_needle'))
  call assert_equal('legacy_needle', s:open('--fuzzy 1 legaky_needle'))
  call assert_equal('legacy_needle', s:open('-i --fuzzy=1 LEGAKY_needle'))
endfunction

function! s:tests.obeys_no_modeline() abort
  call s:open('modeline_needle')
  edit
  doautocmd BufEnter
  call assert_equal(['vim: set tabstop=17:', 8], [getline(3), &tabstop])
  call writefile(getline(1, 3), $HOME . '/control.txt')
  edit $HOME/control.txt
  call assert_equal(17, &tabstop, 'an ordinary file must show that modelines are on')
endfunction

function! s:tests.decodes_files() abort
  for l:needle in ['wide_needle', 'marked_needle', 'nul_needle', 'legacy_needle']
    call assert_equal(l:needle, s:open(l:needle))
  endfor
  call assert_equal(['first', '€é legacy_needle'], getline(1, '$'))
endfunction

function! s:tests.opens_any_path() abort
  call assert_equal('bytes_needle', s:open('bytes_needle'))
  call assert_equal('named_needle', s:open('named_needle'))
  call assert_equal('python', &filetype)
endfunction

function! s:tests.shows_progress_in_the_repository_of_the_file() abort
  execute 'edit' fnameescape($HOME . '/never indexed/new.c')
  call assert_equal(1, len(s:search('gone_needle')))
  call assert_notequal(-1, match(s:statuses[:-2], '^\a[a-z ]* \d\+'), string(s:statuses))
endfunction

function! s:tests.shows_errors() abort
  call s:search('-E (')
  call assert_match('missing )', stoa#status())
  cd $HOME
  call s:search('gone_needle')
  call assert_match('not a git repository', stoa#status())
  let g:stoa_executable = 'no-such-program'
  call s:search('gone_needle')
  call assert_match('no-such-program is not in', stoa#status())
endfunction

function! s:tests.does_not_block_and_keeps_only_the_last_search() abort
  Stoa twice_needle
  call assert_equal([1, []], [stoa#running(), getqflist()])
  call assert_equal('gone_needle();', s:open('gone_needle'))
  Stoa twice_needle
  StoaStop
  call assert_equal([0, 'stopped', 1], [stoa#running(), stoa#status(), len(getqflist())])
endfunction

function! s:tests.says_when_the_list_is_cut() abort
  let g:stoa_limit = 1
  call assert_equal(1, len(s:search('twice_needle')))
  call assert_match('g:stoa_limit', stoa#status())
endfunction

function! s:tests.has_current_help_tags() abort
  call mkdir($HOME . '/doc')
  call writefile(readfile($TEST_PLUGINS . '/vim/doc/stoa.txt'), $HOME . '/doc/stoa.txt')
  helptags $HOME/doc
  call assert_equal(readfile($HOME . '/doc/tags'), readfile($TEST_PLUGINS . '/vim/doc/tags'))
  help :Stoa
  call assert_equal('stoa.txt', expand('%:t'))
endfunction

function! s:run() abort
  let [l:report, l:failed] = [[], 0]
  for l:name in sort(keys(s:tests))
    silent %bwipeout!
    execute 'cd' fnameescape(s:repository)
    call setqflist([], 'f')
    unlet! g:stoa_executable g:stoa_limit
    let [v:errors, s:statuses] = [[], []]
    try
      call s:tests[l:name]()
    catch
      call add(v:errors, v:exception . ' at ' . v:throwpoint)
    endtry
    let l:failed += !empty(v:errors)
    let l:report += map(copy(v:errors), {_, error -> l:name . ': ' . error})
  endfor
  call writefile(l:report + [printf('%d passed, %d failed', len(s:tests) - l:failed, l:failed)], $TEST_REPORT)
  execute l:failed ? 'cquit' : 'qall!'
endfunction

call s:run()
