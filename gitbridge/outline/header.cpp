#include "gitbridge/outline/header.hpp"

#include <algorithm>
#include <span>
#include <vector>

#include "base/strings.hpp"

namespace stoa::git {
namespace {

/// A header, or a function that is one expression, has at most this many lines and words.
constexpr std::uint32_t longest_header = 200;
constexpr std::size_t most_terms = 200;

/// A word or a sign outside all brackets. A pair of brackets with all that it holds is one, named by the
/// first.
struct Term {
  std::string_view text;
  std::uint32_t line = 0;

  bool is_word() const { return is_word_byte(text.front()) || text.front() == '$'; }
};
using Terms = std::span<const Term>;

std::string_view first_term_of(std::string_view code) {
  const auto is_in_word = [](char byte) { return is_word_byte(byte) || byte == '$'; };
  if (code.empty() || is_in_word(code.front()))
    return {code.begin(), std::ranges::find_if_not(code, is_in_word)};
  return code.substr(0, lists_word(" :: => -> == \"\" ", code.substr(0, 2)) ? 2 : 1);
}

/// The terms of one statement, up to its body.
class Statement {
 public:
  Statement(CodeLines& lines, std::uint32_t first, std::uint32_t most_lines)
      : last_line(first), lines_(lines) {
    while (read_line() && last_line - first + 1 < most_lines && lines.has(last_line + 1) && goes_on())
      ++last_line;
  }

  std::vector<Term> terms;
  char end = '\n';  ///< It is the brace or semicolon that ends it, or a bracket that it did not open.
  std::uint32_t last_line;
  std::size_t last_column = 0;

  bool is_complete() const { return depth_ == 0 && (end == '{' || end == ';' || end == '\n'); }

 private:
  bool has(std::string_view text) const { return std::ranges::find(terms, text, &Term::text) != terms.end(); }

  /// A brace may also belong to a type, as in Go's interface{}, or give a member of C++ its first value.
  bool starts_body() const {
    if (terms.empty() || !has("(")) return true;
    if (lists_word(" : < | interface struct ", terms.back().text)) return false;
    const bool names_member =
        terms.size() > 1 && terms.back().is_word() && lists_word(" : , ", terms[terms.size() - 2].text);
    return !names_member || !lines_.language().has(Language::preprocessor);
  }

  /// Returns whether the statement is still open at the end of the line.
  bool read_line() {
    const std::string_view code = lines_.code(last_line);
    if (lines_.language().has(Language::preprocessor) && code.starts_with('#')) return true;
    for (last_column = 0; last_column < code.size() && terms.size() < most_terms;) {
      const std::string_view text = first_term_of(code.substr(last_column));
      const char sign = text.front();
      const bool closes = sign == ')' || sign == ']' || sign == '}';
      if (depth_ == 0 && (closes || sign == ';' || (sign == '{' && starts_body()))) {
        end = sign;
        return false;
      }
      if (depth_ == 0 && static_cast<unsigned char>(sign) > ' ') terms.push_back({text, last_line});
      depth_ += (sign == '(' || sign == '[' || sign == '{' ? 1 : 0) - (closes ? 1 : 0);
      last_column += text.size();
    }
    return terms.size() < most_terms;
  }

  bool goes_on() {
    if (depth_ > 0 || (!terms.empty() && lists_word(" , = => : -> | & < . where throws extends implements ",
                                                    terms.back().text)))
      return true;
    constexpr std::uint32_t most_skipped = 4;
    for (std::uint32_t next = last_line + 1; next <= last_line + most_skipped && lines_.has(next); ++next) {
      const std::string_view code = lines_.code(next);
      if (code.empty() || code.starts_with('#')) continue;
      return lists_word(" { : , -> = => . where throws extends implements const noexcept override requires ",
                        first_term_of(code)) ||
             (code.starts_with('(') && !has("("));
    }
    return false;
  }

  CodeLines& lines_;
  int depth_ = 0;
};

/// Takes the terms up to the bracket that closes the < at the start.
void skip_generics(Terms& terms) {
  for (int depth = 0; !terms.empty() && (depth > 0 || terms.front().text == "<"); terms = terms.subspan(1))
    depth += (terms.front().text == "<" ? 1 : 0) - (terms.front().text == ">" ? 1 : 0);
}

/// Returns the terms without annotations, attributes and the parameters of a template.
std::vector<Term> without_attributes(Terms terms) {
  std::vector<Term> kept;
  while (!terms.empty()) {
    const std::string_view text = terms.front().text;
    const bool is_annotation = text == "@" && terms.size() > 1 && terms[1].text != "interface";
    if (is_annotation || lists_word(" __attribute__ __declspec pub template ", text)) {
      terms = terms.subspan(is_annotation ? 2 : 1);
      skip_generics(terms);
      if (!terms.empty() && terms.front().text == "(") terms = terms.subspan(1);
      continue;
    }
    if (!kept.empty() || (text != "[" && text != "@")) kept.push_back(terms.front());
    terms = terms.subspan(1);
  }
  return kept;
}

/// Returns a name such as a.b or A::b from the start of the terms.
std::string name_at(Terms terms) {
  std::string name;
  for (bool wants_word = true; !terms.empty(); terms = terms.subspan(1), wants_word = !wants_word) {
    const std::string_view text = terms.front().text;
    // Lua and Vim have a colon within names, and Ruby a mark at their end.
    const bool joins = !wants_word && lists_word(" . :: : # ", text) && terms.size() > 1 &&
                       terms[1].text.data() == text.data() + text.size() && *std::prev(text.data()) != ' ';
    if (wants_word ? !terms.front().is_word() : !joins) break;
    name += text;
  }
  if (!name.empty() && !terms.empty() && lists_word(" ? ! ", terms.front().text)) name += terms.front().text;
  return name;
}

/// Returns the name that is given a value before the term at `end`, as in `name =` or `name: Type =`.
std::string assigned_name(Terms terms, std::size_t end) {
  const auto is_mark = [](const Term& term) {
    return term.text == "=" || term.text == ":" || term.text == "[" || term.text == "<";
  };
  const auto mark = std::ranges::find_if(terms.first(end), is_mark);
  if (mark == terms.begin() || mark == terms.first(end).end() || !std::prev(mark)->is_word()) return {};
  return std::string(std::prev(mark)->text);
}

std::optional<Header> after_keyword(Terms terms, const Language& language) {
  for (std::size_t at = 0; at < terms.size() && terms[at].line == terms.front().line && terms[at].text != "(";
       ++at) {
    if (at > 0 && terms[at - 1].text == ".") continue;
    Terms rest = terms.subspan(at + 1);
    if (lists_word(language.function_words, terms[at].text)) {
      // What comes before the name may be Go's receiver, the star of a generator, or the mark of a macro.
      const bool has_receiver = rest.size() > 2 && rest[0].text == "(" && rest[1].is_word() &&
                                lists_word(" ( [ ", rest[2].text) && at == 0;
      if (has_receiver || (!rest.empty() && lists_word(" * ! & ", rest[0].text))) rest = rest.subspan(1);
      skip_generics(rest);
      std::string name = assigned_name(terms, at);
      if (name.empty()) name = name_at(rest);
      return name.empty() ? std::nullopt : std::optional(Header{name});
    }
    const bool follows_words = std::ranges::all_of(terms.first(at), &Term::is_word);
    if (!follows_words || !lists_word(language.type_words, terms[at].text)) continue;
    skip_generics(rest);
    // The name is the last word before anything else, as in `class EXPORTED Name` and `impl Trait for Name`.
    while (rest.size() > 1 && rest[0].is_word() && rest[1].is_word() && rest[1].line == rest[0].line &&
           !lists_word(" extends implements final where struct interface with ", rest[1].text) &&
           terms[at].text != "type")
      rest = rest.subspan(1);
    return Header{.name = name_at(rest), .is_type = true};
  }
  return std::nullopt;
}

/// Takes `name = (a, b) => ...`, and a table such as `name[] = {` that starts in the first column.
std::optional<Header> assignment_in(Terms terms, const Statement& statement, bool is_indented) {
  const auto arrow = std::ranges::find(terms, "=>", &Term::text);
  const auto equals = std::ranges::find(terms, "=", &Term::text);
  const bool is_table = !is_indented && statement.end == '{' && terms.back().text == "=";
  if (arrow == terms.end() && !is_table) return std::nullopt;
  const auto value = equals < arrow ? equals : std::ranges::find(terms, ":", &Term::text);
  if (value >= arrow && !is_table) return std::nullopt;
  // In `name = list.map(x => x)` the arrow lies within brackets, and in `case 1: x => y` nothing is named.
  if (std::ranges::any_of(terms.begin(), value, [](const Term& term) { return term.text == "("; }))
    return std::nullopt;
  const std::string name = assigned_name(terms, static_cast<std::size_t>(value - terms.begin()) + 1);
  return name.empty() ? std::nullopt : std::optional(Header{.name = name, .is_type = is_table});
}

/// Takes `TYPE name(PARAMETERS)`.
std::optional<Header> plain_header_in(Terms terms) {
  const auto operator_word = std::ranges::find(terms, "operator", &Term::text);
  const auto parameters = std::ranges::find(
      operator_word != terms.end() ? std::min(operator_word + 2, terms.end()) : terms.begin(), terms.end(),
      "(", &Term::text);
  if (parameters == terms.end() || parameters == terms.begin()) return std::nullopt;
  auto name = operator_word < parameters ? operator_word : std::prev(parameters);
  if (name->text == ">")
    name = std::prev(
        std::max(std::find_if(terms.begin(), name, [](const Term& term) { return term.text == "<"; }),
                 std::next(terms.begin())));
  if (!name->is_word() || name->line != terms.front().line || is_control_word(name->text) ||
      name->text == "function")
    return std::nullopt;
  const auto is_in_type = [](const Term& term) {
    return term.is_word() || lists_word(" * & < > , :: . [ ? ~ # \"\" ", term.text);
  };
  if (!std::all_of(terms.begin(), name, is_in_type) ||
      (name != terms.begin() && lists_word(" . new ", std::prev(name)->text)))
    return std::nullopt;
  const auto trailer = std::next(parameters);
  if (trailer != terms.end() && !trailer->is_word() && !lists_word(" : -> & = => [ ", trailer->text))
    return std::nullopt;
  Header header;
  auto first = name;
  if (first != terms.begin() && std::prev(first)->text == "~") --first;
  while (first - terms.begin() >= 2 && std::prev(first)->text == "::" && std::prev(first, 2)->is_word())
    first -= 2;
  for (auto term = first; term != (name == operator_word ? parameters : std::next(name)); ++term)
    header.name += term->text;
  header.is_bare = first == terms.begin();
  return header;
}

/// Returns the line of the brace of a function of old C, which declares its parameters after their list.
std::optional<std::uint32_t> brace_after_parameters(CodeLines& lines, std::uint32_t number) {
  constexpr std::uint32_t most_parameters = 16;
  for (std::uint32_t next = number + 1; next <= number + most_parameters && lines.has(next); ++next) {
    if (lines.code(next).starts_with('{') && lines.indentation(next) == 0) return next;
    if (!lines.code(next).ends_with(';')) break;
  }
  return std::nullopt;
}

}  // namespace

std::optional<Header> keyword_header_at(CodeLines& lines, std::uint32_t number) {
  const std::optional<Header> header =
      after_keyword(Statement(lines, number, /*most_lines=*/1).terms, lines.language());
  return header && !header->name.empty() ? header : std::nullopt;
}

std::optional<Header> header_at(CodeLines& lines, std::uint32_t number) {
  const Language& language = lines.language();
  const std::string_view code = lines.code(number);
  const std::string_view start = first_term_of(code);
  if (code.empty() || code.starts_with('}') || (is_control_word(start) && start != "synchronized"))
    return std::nullopt;
  const Statement statement(lines, number, longest_header);
  const std::vector<Term> terms = without_attributes(statement.terms);
  if (terms.empty() || terms.front().line != number || !statement.is_complete()) return std::nullopt;
  std::optional<Header> header = after_keyword(terms, language);
  const auto has = [&](std::string_view text) {
    return std::ranges::find(terms, text, &Term::text) != terms.end();
  };
  // `struct name *find(void)` is a function, and `struct name first = {` is no type.
  const bool is_plain = language.has(Language::plain_headers);
  if (header && header->is_type && language.has(Language::preprocessor) && (has("(") || has("=")))
    header.reset();
  if (header && header->is_type && is_plain && statement.end != '{' && !has("type")) return std::nullopt;
  if (header && header->name.empty() && !has("typedef")) return std::nullopt;
  bool is_expression = header && (has("=") || header->is_type);
  if (!header) header = assignment_in(terms, statement, lines.indentation(number) > 0);
  if (!header && is_plain) header = plain_header_in(terms);
  if (!header) return std::nullopt;
  is_expression |= has("=>");
  header->opens_brace = statement.end == '{';
  header->has_body = header->opens_brace || is_expression;
  header->last_line = statement.last_line;
  header->last_column = statement.last_column;
  if (statement.end == '\n' && !header->has_body && language.has(Language::preprocessor) &&
      lines.indentation(number) == 0) {
    const std::optional<std::uint32_t> brace = brace_after_parameters(lines, statement.last_line);
    if (!brace) return std::nullopt;
    return Header{.name = header->name, .opens_brace = true, .last_line = *brace};
  }
  // Without a body, `name(...)` is a call.
  return header->has_body || !header->is_bare ? header : std::nullopt;
}

}  // namespace stoa::git
