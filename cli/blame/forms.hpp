// The forms in which blame answers.
#pragma once

#include "cli/blame/blamed_file.hpp"
#include "cli/options/file_options.hpp"
#include "cli/output/appearance.hpp"
#include "cli/output/output.hpp"
#include "cli/output/records.hpp"

namespace stoa::cli {

/// Prints the default form of git blame, or that of git annotate.
void print_plain_blame(const BlamedFile& file, const BlameOptions& options, const Appearance& appearance,
                       Output& output);
/// Prints one of git blame's three forms for programs.
void print_porcelain(const BlamedFile& file, const BlameOptions& options, const Appearance& appearance,
                     Output& output);
/// Prints the lines under their commits, for a person.
void print_blame_view(const BlamedFile& file, const Appearance& appearance, Output& output);
void print_blame_records(const BlamedFile& file, Records& records, Output& output);

}  // namespace stoa::cli
