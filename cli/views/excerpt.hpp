// Lines of a file, cut to fit the screen.
#pragma once

#include <string>

#include "cli/output/appearance.hpp"
#include "cli/output/context.hpp"

namespace stoa::cli {

/// A line's number, its colon and a space take this many columns.
constexpr std::size_t excerpt_gutter = 8;

/// Returns a line without its indentation, cut to `room` columns so that its match stays in sight.
std::string highlighted(const git::Occurrence& occurrence, std::size_t room, const Appearance& appearance);
/// Does the same, but takes off only so many columns of indentation.
std::string highlighted(const git::Occurrence& occurrence, std::size_t indentation, std::size_t room,
                        const Appearance& appearance);

/// Returns a line and those around it, each after its number. They lose the indentation that they all have.
std::string numbered_excerpt(const git::Occurrence& occurrence, const Surroundings& surroundings,
                             bool show_errors, const Appearance& appearance);

}  // namespace stoa::cli
