#include "cli/views/excerpt.hpp"

#include <algorithm>
#include <vector>

#include "cli/output/figures.hpp"
#include "cli/terminal/screen.hpp"

namespace stoa::cli {
namespace {

std::size_t indentation_of(std::string_view line) {
  return std::min(line.find_first_not_of(' '), line.size());
}

/// Returns the text before the match, as it is shown.
std::string lead_of(const git::Occurrence& occurrence, const Appearance& appearance) {
  return appearance.flat(occurrence.text.substr(0, occurrence.match_begin));
}

/// Returns how many spaces come before both the text and the match, which may itself start with spaces.
std::size_t indentation_of(const git::Occurrence& occurrence, const Appearance& appearance) {
  return indentation_of(occurrence.match_end == 0 ? appearance.flat(occurrence.text)
                                                  : lead_of(occurrence, appearance));
}

}  // namespace

std::string highlighted(const git::Occurrence& occurrence, std::size_t indentation, std::size_t room,
                        const Appearance& appearance) {
  const std::string_view text = occurrence.text;
  if (occurrence.match_end == 0) return appearance.cut(appearance.flat(text).substr(indentation), room);
  const std::string rest = appearance.flat(text.substr(occurrence.match_end));
  std::string match =
      appearance.flat(text.substr(occurrence.match_begin, occurrence.match_end - occurrence.match_begin));
  // The text on either side may claim a sixth of the room. The match comes next, and then the rest of the
  // text before it.
  const std::size_t kept = width_of(match) + std::min(width_of(rest), room / 6);
  const std::string before = appearance.cut_start(lead_of(occurrence, appearance).substr(indentation),
                                                  std::max(room - std::min(room, kept), room / 6));
  room -= width_of(before);
  match = appearance.cut(match, room);
  return before + appearance.palette().match(match) + appearance.cut(rest, room - width_of(match));
}

std::string highlighted(const git::Occurrence& occurrence, std::size_t room, const Appearance& appearance) {
  return highlighted(occurrence, indentation_of(occurrence, appearance), room, appearance);
}

std::string numbered_excerpt(const git::Occurrence& occurrence, const Surroundings& surroundings,
                             bool show_errors, const Appearance& appearance) {
  const Palette& palette = appearance.palette();
  const std::size_t room = appearance.width() - excerpt_gutter;
  std::vector<std::string> lines;
  for (const git::TextLine& line : surroundings.before) lines.push_back(appearance.flat(line.text));
  for (const git::TextLine& line : surroundings.after) lines.push_back(appearance.flat(line.text));
  std::size_t indentation = indentation_of(occurrence, appearance);
  for (const std::string& line : lines) {
    if (indentation_of(line) < line.size()) indentation = std::min(indentation, indentation_of(line));
  }
  const std::string note = show_errors ? "  (" + counted(occurrence.errors, "error") + ')' : "";
  const std::size_t own = surroundings.before.size();
  std::string shown;
  for (std::size_t k = 0; k <= lines.size(); ++k) {
    shown += palette.line(right_aligned(std::to_string(occurrence.line - own + k), excerpt_gutter - 2)) +
             palette.separator(k == own ? ":" : "-") + ' ';
    if (k == own) {
      shown += highlighted(occurrence, indentation, room - std::min(room, note.size()), appearance) +
               palette.faint(note);
    } else {
      const std::string_view line = lines[k < own ? k : k - 1];
      shown += appearance.cut(line.substr(std::min(indentation, line.size())), room);
    }
    shown += '\n';
  }
  return shown;
}

}  // namespace stoa::cli
