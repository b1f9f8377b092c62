#include "cli/log/formats.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "base/strings.hpp"
#include "gitbridge/repo/files.hpp"

namespace stoa::cli {
namespace {

/// A setting cannot redefine these.
constexpr std::string_view built_in_formats = " raw medium short email mboxrd fuller full oneline reference ";

/// A format whose name has been looked up.
struct Format {
  enum class Kind { unknown, built_in, text };

  Kind kind = Kind::unknown;
  std::string text;
};

/// Returns the name that git takes `start` for: the shortest that starts so, and of those the first.
std::optional<std::string> full_name(const std::string& start, const git::Config& config) {
  constexpr std::string_view section = "pretty.";
  std::vector<std::string_view> names = split(built_in_formats, ' ');
  for (const auto& [key, value] : config.entries) {
    if (key.starts_with(section)) names.push_back(std::string_view(key).substr(section.size()));
  }
  std::erase_if(names, [&](std::string_view name) {
    return !git::lower_case(std::string(name)).starts_with(git::lower_case(start));
  });
  if (names.empty()) return std::nullopt;
  const std::string_view shortest =
      *std::ranges::min_element(names, {}, [](std::string_view name) { return name.size(); });
  // Newer gits ignore case here and older ones do not, so only a name on which they agree is known.
  return shortest.starts_with(start) ? std::optional(std::string(shortest)) : std::nullopt;
}

Format look_up(std::string format, const git::Config& config) {
  // A setting may give another name. After more steps than there are settings, the names form a loop.
  for (std::size_t steps = 0; steps <= config.entries.size(); ++steps) {
    if (!is_format_name(format)) return {Format::Kind::text, format};
    const std::optional<std::string> name = full_name(format, config);
    if (!name) return {};
    // git defines this one by a text, which replaces any earlier text in shows_notes_by_default().
    if (name == "reference") return {Format::Kind::text, "%h (%s, %ad)"};
    if (is_among(*name, built_in_formats)) return {Format::Kind::built_in};
    format = *config.text("pretty." + *name);
    // In a setting, git takes an empty value for the start of a name, which fits all.
    if (format.empty()) return {};
  }
  return {};
}

/// Returns the formats in the order in which git reads them. The last is in force.
std::vector<Format> formats_given(const GitLogOptions& options, const git::Config& config) {
  std::vector<Format> formats;
  if (const auto setting = config.text("format.pretty")) formats.push_back(look_up(*setting, config));
  for (const std::string& format : options.formats) formats.push_back(look_up(format, config));
  return formats;
}

/// Returns what follows each % that starts a placeholder, up to the end of the text.
std::vector<std::string_view> placeholders_in(std::string_view text) {
  std::vector<std::string_view> placeholders;
  // The step of two passes over the second sign of %%.
  for (std::size_t at = text.find('%'); at != std::string_view::npos; at = text.find('%', at + 2))
    placeholders.push_back(text.substr(at + 1));
  return placeholders;
}

/// Takes away the sign that may precede a placeholder's letters, and that only adds or removes white space.
std::string_view without_modifier(std::string_view placeholder) {
  return placeholder.substr(placeholder.find_first_of("+- ") == 0 ? 1 : 0);
}

}  // namespace

bool is_format_name(std::string_view format) {
  return !format.empty() && format.find('%') == std::string_view::npos && !format.starts_with("format:") &&
         !format.starts_with("tformat:");
}

bool has_safe_placeholders(std::string_view text, bool fills_in_source) {
  // Filling in the source changes the width of a line that git has already padded or wrapped.
  for (const std::string_view layout : {"%<", "%>", "%w"})
    fills_in_source &= text.find(layout) == std::string_view::npos;
  constexpr std::array<std::string_view, 3> named = {"(trailers", "(describe", "(decorate"};
  return std::ranges::all_of(placeholders_in(text), [&](std::string_view placeholder) {
    if (placeholder.starts_with('S')) return fills_in_source;
    const std::string_view letters = without_modifier(placeholder);
    return letters.find_first_of("HhTtPpacdDesfbBNGCnxw<>%") == 0 ||
           std::ranges::any_of(named, [&](std::string_view name) { return letters.starts_with(name); });
  });
}

bool is_safe_format(const std::string& format, const git::Config& config) {
  const Format found = look_up(format, config);
  return found.kind != Format::Kind::unknown && has_safe_placeholders(found.text, /*fills_in_source=*/false);
}

bool shows_notes_by_default(const GitLogOptions& options, const git::Config& config) {
  if (options.formats.empty()) return true;
  // git looks for %N in the last text that it read, even if a built-in format came after that.
  std::string text;
  for (const Format& format : formats_given(options, config)) {
    if (format.kind == Format::Kind::text) text = format.text;
  }
  return std::ranges::any_of(placeholders_in(text), [](std::string_view placeholder) {
    return without_modifier(placeholder).starts_with('N');
  });
}

bool format_may_be_silent(const GitLogOptions& options, const git::Config& config) {
  const std::vector<Format> formats = formats_given(options, config);
  return !formats.empty() && formats.back().kind != Format::Kind::built_in;
}

}  // namespace stoa::cli
