#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

namespace stoa {

/// What went wrong, for programs. Codes are only ever added, and their names never change.
enum class ErrorCode {
  usage,          ///< A wrong command, option or argument.
  bad_pattern,    ///< A snippet or expression that cannot be searched for.
  bad_revision,   ///< A revision that names no commit.
  no_repository,  ///< No repository here, or one that git refuses.
  no_index,       ///< No usable index, and building one was forbidden.
  damaged_index,  ///< An index file fails its checksum or makes no sense.
  limit,          ///< The input is past a stated limit.
  io,             ///< A file could not be read or written.
  git,            ///< git or libgit2 failed, or an object is corrupt.
  internal,       ///< A fault of this program.
};

/// Returns the code's name as it is spelled above.
std::string_view name_of(ErrorCode code);

/// The one exception that the library throws, std::bad_alloc aside. Its message names the cause.
class Error : public std::runtime_error {
 public:
  Error(ErrorCode code, const std::string& message) : std::runtime_error(message), code_(code) {}
  ErrorCode code() const { return code_; }

 private:
  ErrorCode code_;
};

}  // namespace stoa
