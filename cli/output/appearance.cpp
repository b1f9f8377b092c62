#include "cli/output/appearance.hpp"

#include <strings.h>
#include <unistd.h>

#include <algorithm>
#include <bit>
#include <cstdlib>

#include "cli/output/escape.hpp"
#include "cli/terminal/pager.hpp"
#include "cli/terminal/screen.hpp"

namespace stoa::cli {
namespace {

static_assert(all_digits == 2 * git::ObjectId::max_size);
constexpr std::size_t narrowest_screen = 40;
constexpr std::size_t unlimited_width = 1 << 30;

std::string_view variable(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

/// Returns whether git's settings ask for colour, or nothing for "auto", which git also takes "true" to mean.
std::optional<bool> configured_color(const git::Config& config) {
  const char* key = config.text("color.grep") ? "color.grep" : "color.ui";
  const std::string value = config.text(key).value_or("auto");
  if (strcasecmp(value.c_str(), "always") == 0) return true;
  if (strcasecmp(value.c_str(), "never") == 0) return false;
  if (strcasecmp(value.c_str(), "auto") == 0 || config.flag(key, /*otherwise=*/true)) return std::nullopt;
  return false;
}

bool wants_color(const AppearanceOptions& options, const git::Config& config, bool paged) {
  if (const auto stated = options.color_stated ? options.color : configured_color(config)) return *stated;
  return options.terminal && variable("NO_COLOR").empty() && !variable("TERM").empty() &&
         variable("TERM") != "dumb" && (!paged || config.flag("color.pager", /*otherwise=*/true));
}

/// Returns the length of a short id: that of core.abbrev, or else enough that two objects are unlikely to
/// share one.
std::size_t usual_digits(const git::RepositoryIndex& index) {
  const std::string setting = index.repository().config().text("core.abbrev").value_or("auto");
  if (const std::size_t stated = std::strtoul(setting.c_str(), nullptr, 10))
    return std::max(stated, fewest_digits);
  if (setting == "no" || setting == "off" || setting == "false") return all_digits;
  const git::Status status = index.status();
  const std::uint64_t objects = 2 * (status.commits + status.blobs);  // About half of them are trees.
  // As git reckons, ids of 2n bits start to clash among 2^n objects. A digit has four bits, and git never
  // shows fewer than seven.
  return std::max<std::size_t>(7, (std::bit_width(objects) + 1) / 2);
}

}  // namespace

Appearance::Appearance(const AppearanceOptions& options, const git::RepositoryIndex& index, Layout layout)
    : index_(&index),
      terminal_(options.terminal),
      utf8_(shows_utf8()),
      digits_(options.digits.value_or(all_digits)),
      width_(terminal_ ? std::max(terminal_width(STDOUT_FILENO), narrowest_screen) : unlimited_width),
      repository_(options.repository) {
  const git::Config& config = index.repository().config();
  if (options.may_page) pager_ = pager_command(config);
  const bool color = wants_color(options, config, !pager_.empty() || inside_gits_pager());
  if (color) palette_ = Palette::from(config);
  escape_ = terminal_ || color || layout == Layout::view;
  quote_beyond_ascii_ = config.flag("core.quotepath", /*otherwise=*/true);
  if (!options.digits && (options.abbreviate || layout == Layout::view)) digits_ = usual_digits(index);
}

std::string Appearance::row_start() const {
  return repository_.empty() ? "" : palette_.path(path(repository_)) + palette_.separator(":");
}

std::string Appearance::heading() const {
  if (repository_.empty()) return {};
  const std::string rule(glyph("══", "=="));
  return palette_.separator(rule) + ' ' + palette_.commit(path(repository_)) + ' ' +
         palette_.separator(rule) + '\n';
}

std::string Appearance::name_of(git::CommitId commit) const {
  std::string hex = index_->name_of(commit).hex();
  if (hex.size() > digits_) hex.resize(digits_);
  return hex;
}

std::string Appearance::safe(std::string_view text) const {
  return escape_ ? escaped(text) : std::string(text);
}

std::string Appearance::path(std::string_view path) const {
  return safe(quoted_path(path, quote_beyond_ascii_));
}

std::string Appearance::flat(std::string_view text) const {
  std::string shown;
  for (const char byte : safe(text)) shown.append(byte == '\t' ? 4 : 1, byte == '\t' ? ' ' : byte);
  return shown;
}

std::string Appearance::cut(std::string_view text, std::size_t width) const {
  if (width_of(text) <= width) return std::string(text);
  return width == 0 ? "" : std::string(head_within(text, width - 1)).append(glyph("…", ">"));
}

std::string Appearance::cut_start(std::string_view text, std::size_t width) const {
  if (width_of(text) <= width) return std::string(text);
  return width == 0 ? "" : std::string(glyph("…", "<")).append(tail_within(text, width - 1));
}

}  // namespace stoa::cli
