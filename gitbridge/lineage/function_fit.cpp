#include "gitbridge/lineage/function_fit.hpp"

#include <algorithm>

#include "base/strings.hpp"
#include "gitbridge/diff/wrapping.hpp"

namespace stoa::git {
namespace {

/// The likeness must pass these marks.
constexpr float mark_in_place_by_name = 0.25F;
constexpr float mark_when_renamed = 0.58F;
constexpr float mark_when_moved = 0.55F;
constexpr float mark_when_moved_and_renamed = 0.75F;
constexpr float for_same_place = 0.1F;
/// A long body has this share in the likeness, and one of the given weight half of that.
constexpr float share_of_long_body = 0.8F;
constexpr float weight_of_half_body = 6;
constexpr float for_same_signature = 1;
constexpr float sure_share_of_body = 0.85F;

/// Returns whether each function starts where the other one lies, going by the lines that the diff keeps.
bool lie_in_one_place(const UnpairedFunction& one, const UnpairedFunction& other) {
  if (one.header.pair != other.header.pair) return false;
  const FilePair& pair = *one.header.pair;
  const Interval own = one.definition.lines;
  for (std::uint32_t line = own.begin; line < own.end; ++line) {
    const std::optional<std::uint32_t> partner = pair.partner(one.header.side, line);
    if (partner && other.definition.lines.contains(*partner)) return true;
  }
  return false;
}

}  // namespace

const Tokens& UnpairedFunction::body() const {
  if (body_) return *body_;
  std::vector<const Tokens*> lines;
  for (std::uint32_t line = header.line + 1; line < definition.lines.end; ++line)
    lines.push_back(&header.file().tokens(line));
  return body_.emplace(lines);
}

std::string UnpairedFunction::signature() const {
  constexpr std::uint32_t most_lines = 20;
  const std::string text = without_wrapping(
      header.file(), {header.line, std::min(definition.lines.end, header.line + most_lines)});
  const std::size_t begin = text.find(std::string(definition.short_name()) + '(');
  const std::string_view first_line = header.file().line(header.line);
  const std::vector<std::string_view> words =
      split(without_margins(first_line.substr(0, first_line.find(definition.name + '('))), ' ');
  const std::string type(words.empty() ? "" : words.back());
  int depth = 0;
  for (std::size_t at = begin; at < text.size(); ++at) {
    depth += (text[at] == '(' ? 1 : 0) - (text[at] == ')' ? 1 : 0);
    if (text[at] == ')' && depth == 0) return type + text.substr(begin, at + 1 - begin);
  }
  return definition.name;
}

float fit_of(const UnpairedFunction& one, const UnpairedFunction& other) {
  if (one.definition.is_type != other.definition.is_type) return 0;
  const bool is_renamed = one.definition.short_name() != other.definition.short_name();
  const bool is_moved = one.header.pair != other.header.pair;
  // A declaration is not the function that it declares, and one without a body has only its name.
  const bool has_bodies = one.definition.has_body && other.definition.has_body;
  if (!has_bodies && (one.definition.has_body != other.definition.has_body ? is_moved || is_renamed
                                                                           : is_moved && is_renamed))
    return 0;
  const float name =
      share_in_common(Tokens(one.definition.short_name()), Tokens(other.definition.short_name()));
  const float header = (name + share_in_common(one.header.tokens(), other.header.tokens())) / 2;
  const float weight = std::min(one.body().weight(), other.body().weight());
  const float share_of_body = share_of_long_body * weight / (weight + weight_of_half_body);
  const float likeness =
      share_of_body * share_in_common(one.body(), other.body()) + (1 - share_of_body) * header;
  const float mark = is_moved ? (is_renamed ? mark_when_moved_and_renamed : mark_when_moved)
                              : (is_renamed ? mark_when_renamed : mark_in_place_by_name);
  const bool keeps_signature = !is_moved && !is_renamed && one.signature() == other.signature();
  return likeness + (keeps_signature ? for_same_signature : 0) +
         (lie_in_one_place(one, other) ? for_same_place : 0) - mark;
}

bool is_sure_fit(const UnpairedFunction& one, const UnpairedFunction& other) {
  return one.definition.short_name() == other.definition.short_name() ||
         share_in_common(one.body(), other.body()) >= sure_share_of_body;
}

}  // namespace stoa::git
