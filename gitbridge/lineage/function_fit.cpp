#include "gitbridge/lineage/function_fit.hpp"

#include <algorithm>
#include <cstdlib>

namespace stoa::git {
namespace {

float P(const char* n, float d) {
  const char* v = std::getenv(n);
  return v ? std::strtof(v, nullptr) : d;
}
/// The likeness must pass these marks.
const float mark_in_place_by_name = P("A", 0.25F);
const float mark_when_renamed = P("B", 0.58F);
const float mark_when_moved = P("C", 0.55F);
const float mark_when_moved_and_renamed = P("D", 0.75F);
const float for_same_place = P("E", 0.1F);
/// A body of this weight counts as much as the first line.
const float weight_of_half_body = P("F", 6);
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
  const float share_of_body = P("G", 0.8F) * weight / (weight + weight_of_half_body);
  const float likeness =
      share_of_body * share_in_common(one.body(), other.body()) + (1 - share_of_body) * header;
  const float mark = is_moved ? (is_renamed ? mark_when_moved_and_renamed : mark_when_moved)
                              : (is_renamed ? mark_when_renamed : mark_in_place_by_name);
  return likeness + (lie_in_one_place(one, other) ? for_same_place : 0) - mark;
}

bool is_sure_fit(const UnpairedFunction& one, const UnpairedFunction& other) {
  return one.definition.short_name() == other.definition.short_name() ||
         share_in_common(one.body(), other.body()) >= sure_share_of_body;
}

}  // namespace stoa::git
