#include "engine/match/perl_expression.hpp"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

#include <algorithm>
#include <array>
#include <new>

#include <stoa/error.hpp>

#include "base/unicode.hpp"
#include "engine/tunables.hpp"

namespace stoa {
namespace {

using Program = std::shared_ptr<pcre2_code>;

PCRE2_SPTR code_units(std::string_view text) {
  return reinterpret_cast<PCRE2_SPTR>(text.empty() ? "" : text.data());
}

std::string message_for(int code) {
  std::array<PCRE2_UCHAR, 256> text{};
  const int size = pcre2_get_error_message(code, text.data(), text.size());
  return {text.begin(), text.begin() + std::max(size, 0)};
}

/// Null if PCRE2 refuses it, for the reason in `fault`.
Program compile_perl(const std::string& source, bool ignore_case, int& fault) {
  const std::unique_ptr<pcre2_compile_context, decltype(&pcre2_compile_context_free)> context(
      pcre2_compile_context_create(nullptr), pcre2_compile_context_free);
  if (!context) throw std::bad_alloc();
  pcre2_set_newline(context.get(), PCRE2_NEWLINE_LF);
  const std::uint32_t options = PCRE2_UTF | PCRE2_MATCH_INVALID_UTF | PCRE2_MULTILINE |
                                PCRE2_NEVER_BACKSLASH_C | (ignore_case ? PCRE2_CASELESS : 0);
  PCRE2_SIZE where = 0;
  return {pcre2_compile(code_units(source), source.size(), options, &fault, &where, context.get()),
          pcre2_code_free};
}

Program required_program(const std::string& source, bool ignore_case) {
  int fault = 0;
  Program program = compile_perl(source, ignore_case, fault);
  if (!program) throw Error(ErrorCode::bad_pattern, "bad regular expression: " + message_for(fault));
  return program;
}

/// The edges are those of is_whole_word().
std::string between_word_edges(const std::string& source) {
  const std::string word = R"([\pL\pM\p{Nd}_])";
  const std::string unspaced = '[' + unspaced_ranges() + ']';
  const std::string scripts_meet =
      "|(?<=" + unspaced + ")(?!" + unspaced + ")|(?<!" + unspaced + ")(?=" + unspaced + "))";
  return "(?:(?<!" + word + ')' + scripts_meet + source + "(?:(?!" + word + ')' + scripts_meet;
}

/// What a match needs besides its program.
struct Workspace {
  Workspace() {
    if (!result || !context) throw std::bad_alloc();
    pcre2_jit_stack_assign(context.get(), nullptr, stack.get());
    pcre2_set_heap_limit(context.get(), tunables::backtracking_bytes >> 10);
  }

  template <class Part>
  using Owned = std::unique_ptr<Part, void (*)(Part*)>;

  Owned<pcre2_match_data> result{pcre2_match_data_create(1, nullptr), pcre2_match_data_free};
  Owned<pcre2_match_context> context{pcre2_match_context_create(nullptr), pcre2_match_context_free};
  Owned<pcre2_jit_stack> stack{pcre2_jit_stack_create(32 << 10, tunables::backtracking_bytes, nullptr),
                               pcre2_jit_stack_free};
};

}  // namespace

PerlExpression::PerlExpression(const std::vector<std::string>& sources, bool ignore_case, bool whole_words) {
  std::string all = "(?|";
  for (const std::string& source : sources) {
    program_ = required_program(source, ignore_case);
    // \E ends any quotation, and the line break any comment. Outside of them, (?x) makes it mean nothing.
    all.append(&source == sources.data() ? "(?:" : "|(?:").append(source).append("\\E(?x)\n)");
  }
  all += ')';
  if (whole_words || sources.size() > 1)
    program_ = required_program(whole_words ? between_word_edges(all) : all, ignore_case);
  pcre2_jit_compile(program_.get(), PCRE2_JIT_COMPLETE);  // If that fails, it is interpreted.
}

bool PerlExpression::is_valid(const std::string& source) {
  int fault = 0;
  return compile_perl(source, false, fault) != nullptr;
}

std::optional<Bounds> PerlExpression::find(std::string_view text, std::size_t from) const {
  thread_local const Workspace workspace;
  pcre2_set_match_limit(workspace.context.get(), tunables::backtracking_steps(text.size() - from));
  const int result = pcre2_match(program_.get(), code_units(text), text.size(), from, 0,
                                 workspace.result.get(), workspace.context.get());
  if (result == PCRE2_ERROR_NOMATCH) return std::nullopt;
  if (result == PCRE2_ERROR_NOMEMORY) throw std::bad_alloc();
  if (result < 0) {
    throw Error(ErrorCode::limit,
                "the expression backtracks too much on some text (PCRE2: " + message_for(result) +
                    "), so the search is incomplete; make its repetitions possessive, as in "
                    "a++, or do without lookaround and back-references");
  }
  const PCRE2_SIZE* bounds = pcre2_get_ovector_pointer(workspace.result.get());
  return Bounds{std::clamp(bounds[0], from, bounds[1]), bounds[1]};
}

}  // namespace stoa
