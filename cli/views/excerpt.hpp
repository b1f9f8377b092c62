// Lines of a file, cut to fit the screen.
#pragma once

#include <string>

#include "cli/output/appearance.hpp"
#include "cli/output/context.hpp"

namespace stoa::cli {

/// The line number, its colon and a space.
constexpr std::size_t excerpt_gutter = 8;

/// A line without its indentation, in `room` columns, cut so that its match stays in sight.
std::string highlighted(const git::Occurrence& occurrence, std::size_t room, const Appearance& appearance);

/// A line and those around it, each after its number. They lose the indentation that they all have.
std::string numbered_excerpt(const git::Occurrence& occurrence, const Surroundings& surroundings,
                             bool show_errors, const Appearance& appearance);

}  // namespace stoa::cli
