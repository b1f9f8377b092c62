#include <stoa/error.hpp>

namespace stoa {

std::string_view name_of(ErrorCode code) {
  switch (code) {
    case ErrorCode::usage:
      return "usage";
    case ErrorCode::bad_pattern:
      return "bad_pattern";
    case ErrorCode::bad_revision:
      return "bad_revision";
    case ErrorCode::no_repository:
      return "no_repository";
    case ErrorCode::no_index:
      return "no_index";
    case ErrorCode::damaged_index:
      return "damaged_index";
    case ErrorCode::limit:
      return "limit";
    case ErrorCode::io:
      return "io";
    case ErrorCode::git:
      return "git";
    case ErrorCode::internal:
      break;
  }
  return "internal";
}

}  // namespace stoa
