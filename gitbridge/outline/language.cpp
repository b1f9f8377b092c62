#include "gitbridge/outline/language.hpp"

#include <array>
#include <string>

#include "base/strings.hpp"
#include "gitbridge/repo/files.hpp"

namespace stoa::git {
namespace {

using enum Language::Trait;
using Blocks = Language::Blocks;

constexpr auto languages = std::to_array<Language>({
    {" c h cc cpp cxx c++ hh hpp hxx h++ inl ipp tcc cu cuh m mm ino glsl hlsl y ", Blocks::braces,
     plain_headers | slash_comments | preprocessor | raw_strings, "", "", " struct class enum union "},
    {" java cs d vala proto ", Blocks::braces, plain_headers | slash_comments | triple_quotes, "", "",
     " class interface enum record struct message service "},
    {" groovy gradle dart ", Blocks::braces, plain_headers | slash_comments | triple_quotes | quoted_strings,
     "", "", " class interface enum mixin trait "},
    {" js jsx mjs cjs ts tsx mts cts vue svelte node ", Blocks::braces,
     plain_headers | slash_comments | quoted_strings | backticks | regex_literals, "", " function ",
     " class interface enum type "},
    {" go ", Blocks::braces, slash_comments | backticks, "", " func ", " type "},
    {" rs ", Blocks::braces, slash_comments | long_strings | raw_strings, "", " fn macro_rules ",
     " struct enum union trait impl mod type "},
    {" kt kts swift scala sc zig sol ", Blocks::braces, slash_comments | triple_quotes, "",
     " fun func def fn function ",
     " class struct enum interface object trait protocol extension actor contract "},
    {" php ", Blocks::braces, slash_comments | quoted_strings | long_strings | here_documents, "#",
     " function ", " class interface trait enum "},
    {" sh bash zsh ksh dash bats ", Blocks::braces,
     plain_headers | quoted_strings | long_strings | here_documents, "#", " function ", ""},
    {" pl pm perl tcl awk r ps1 ", Blocks::braces, quoted_strings | regex_literals | here_documents, "#",
     " sub proc function ", ""},
    {" py pyi pyx pyw python bzl gd nim ", Blocks::indentation, quoted_strings | triple_quotes, "#",
     " def cdef cpdef func proc ", " class "},
    {" rb rake gemspec ruby cr ", Blocks::end, quoted_strings | regex_literals | here_documents, "#", " def ",
     " class module "},
    {" ex exs jl fish ", Blocks::end, triple_quotes, "#", " def defp defmacro function macro ",
     " defmodule module struct "},
    {" lua ", Blocks::end, quoted_strings, "--", " function ", ""},
    {" vim ", Blocks::end, quoted_strings, "", " function func fun def ", ""},
});

const Language* language_named(std::string_view name) {
  const std::string ending = lower_case(std::string(name));
  for (const Language& language : languages) {
    if (lists_word(language.endings, ending)) return &language;
  }
  return nullptr;
}

}  // namespace

const Language* language_of(std::string_view path, std::string_view first_line) {
  std::string_view name = path.substr(path.rfind('/') + 1);
  // A template for the build keeps the ending of what it is made into.
  if (name.ends_with(".in")) name.remove_suffix(3);
  const std::size_t dot = name.rfind('.');
  if (const Language* language =
          dot == std::string_view::npos ? nullptr : language_named(name.substr(dot + 1)))
    return language;
  if (!first_line.starts_with("#!")) return nullptr;
  for (std::string_view word : split(trimmed(first_line), ' ')) {
    word = word.substr(word.rfind('/') + 1);
    if (const Language* language = language_named(word.substr(0, word.find_first_of("0123456789"))))
      return language;
  }
  return nullptr;
}

}  // namespace stoa::git
