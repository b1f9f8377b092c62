#include <csignal>
#include <cstdlib>
#include <exception>

#include <stoa/error.hpp>

#include "cli/commands/commands.hpp"
#include "cli/output/records.hpp"
#include "cli/process_setup.hpp"

namespace stoa::cli {
namespace {

constexpr int status_found = 0;
constexpr int status_nothing_found = 1;
constexpr int status_failed = 2;
/// What a shell reports for a program that SIGPIPE ends.
constexpr int output_closed = 128 + SIGPIPE;

/// Prints what was found before the error, and then the error.
void report(const Error& error, bool json, Output& output) {
  try {
    if (json) output.append(error_record(error.code(), error.what()));
    output.finish();
  } catch (const Error&) {
    // The output may be the very thing that failed. The first cause is the one to tell.
  }
  tell(error.what());
}

int run(const Words& words) {
  Output output;
  bool json = false;
  try {
    const Outcome outcome = dispatch(words, output, json);
    output.finish();
    if (outcome != Outcome::failed) return outcome == Outcome::done ? status_found : status_nothing_found;
  } catch (const std::exception&) {
    report(current_error(), json, output);
  }
  return status_failed;
}

/// Ends the program if memory runs out before an error can be reported, or even thrown. It allocates nothing.
[[noreturn]] void give_up() {
  write_to_errors("git-stoa: out of memory, or an internal error\n");
  std::_Exit(status_failed);
}

}  // namespace
}  // namespace stoa::cli

int main(int argc, char** argv) {
  std::set_terminate(stoa::cli::give_up);
  stoa::cli::set_up_process();
  try {
    return stoa::cli::run({argv + 1, argv + argc});
  } catch (const stoa::cli::OutputClosed&) {
    return stoa::cli::output_closed;
  }
}
