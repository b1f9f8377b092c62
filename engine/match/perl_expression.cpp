// A match never crosses a byte that is not valid UTF-8. PCRE2 has a mode for that, PCRE2_MATCH_INVALID_UTF,
// but up to 10.42 its JIT then lets \S, \W and \D miss every character beyond ASCII, and its interpreter lets
// \z hold at each stray byte. So the text is cut at the stray bytes here, and PCRE2 sees only valid parts.
#include "engine/match/perl_expression.hpp"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

#include <algorithm>
#include <array>
#include <new>

#include <stoa/error.hpp>

#include "base/utf8.hpp"
#include "dialects/perl_rewrite.hpp"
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

struct Compilation {
  Program program;  ///< Null if PCRE2 refuses the expression.
  int fault = 0;    ///< PCRE2's code for the reason.
};

Compilation compile_perl(const std::string& source, bool ignore_case) {
  const std::unique_ptr<pcre2_compile_context, decltype(&pcre2_compile_context_free)> context(
      pcre2_compile_context_create(nullptr), pcre2_compile_context_free);
  if (!context) throw std::bad_alloc();
  pcre2_set_newline(context.get(), PCRE2_NEWLINE_LF);
  const std::uint32_t options =
      PCRE2_UTF | PCRE2_MULTILINE | PCRE2_NEVER_BACKSLASH_C | (ignore_case ? PCRE2_CASELESS : 0);
  int fault = 0;
  PCRE2_SIZE where = 0;
  pcre2_code* const code =
      pcre2_compile(code_units(source), source.size(), options, &fault, &where, context.get());
  return {Program(code, pcre2_code_free), fault};
}

Compilation compile_with_options(std::vector<RegexToken> tokens, PerlOptions options,
                                 Lookbehinds lookbehinds) {
  if (options.accepts_crlf) accept_crlf(tokens, lookbehinds);
  respect_cut_edges(tokens);
  guard_alternatives(tokens);
  return compile_perl(options.whole_words ? source_for_whole_words(tokens) : source_of(tokens),
                      options.ignore_case);
}

/// Returns the position of the first stray byte from `at` on, or the size of the text.
std::size_t end_of_valid_part(std::string_view text, std::size_t at) {
  for (;;) {
    at += utf8::ascii_prefix(text.substr(at));
    if (at == text.size()) return at;
    const utf8::Character next = utf8::decode(text, at);
    if (!next.valid()) return at;
    at += next.size;
  }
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

PerlExpression::PerlExpression(const std::vector<RegexToken>& tokens, PerlOptions options) {
  Compilation compiled = compile_with_options(tokens, options, Lookbehinds::doubled);
  // With CRLF, the alternatives of a group in a lookbehind may differ in length, which PCRE2 refuses.
  if (!compiled.program && options.accepts_crlf)
    compiled = compile_with_options(tokens, options, Lookbehinds::kept);
  if (!compiled.program)
    throw Error(ErrorCode::bad_pattern, "bad regular expression: " + message_for(compiled.fault));
  program_ = std::move(compiled.program);
  pcre2_jit_compile(program_.get(), PCRE2_JIT_COMPLETE);  // If that fails, it is interpreted.
}

std::optional<std::string> PerlExpression::fault_in(const std::string& source) {
  const Compilation compiled = compile_perl(source, /*ignore_case=*/false);
  if (compiled.program) return std::nullopt;
  return message_for(compiled.fault);
}

// As a repetition, it has nothing to repeat here.
bool PerlExpression::knows_open_counts() { return fault_in("{,1}").has_value(); }

PerlSearch::PerlSearch(const PerlExpression& expression, std::string_view text)
    : program_(expression.program_.get()), text_(text), part_{0, end_of_valid_part(text, 0)} {}

std::optional<PerlMatch> PerlSearch::find(std::size_t from) {
  // The last answer stands until `from` passes it, so the matches of other expressions cost this one nothing.
  if (has_searched_ && (!found_ || found_->start >= from)) return found_;
  has_searched_ = true;
  for (;;) {
    found_ = from <= part_.end ? find_in_part(std::max(from, part_.begin)) : std::nullopt;
    if (found_ || part_.end == text_.size()) return found_;
    const std::size_t after_stray = part_.end + 1;
    part_ = {after_stray, end_of_valid_part(text_, after_stray)};
  }
}

std::optional<PerlMatch> PerlSearch::find_in_part(std::size_t from) const {
  thread_local const Workspace workspace;
  pcre2_set_match_limit(workspace.context.get(), tunables::backtracking_steps(text_.size() - from));
  // No line starts or ends at a stray byte.
  const std::uint32_t options = PCRE2_NO_UTF_CHECK | (part_.begin > 0 ? PCRE2_NOTBOL : 0) |
                                (part_.end < text_.size() ? PCRE2_NOTEOL : 0);
  const std::string_view part = text_.substr(part_.begin, part_.end - part_.begin);
  const int result = pcre2_match(program_, code_units(part), part.size(), from - part_.begin, options,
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
  const std::size_t end = part_.begin + bounds[1];
  // A \K that a lookaround reaches through a call can put the beginning anywhere.
  const std::size_t begin = std::clamp(part_.begin + bounds[0], from, end);
  return PerlMatch{part_.begin + pcre2_get_startchar(workspace.result.get()), {begin, end}};
}

}  // namespace stoa
