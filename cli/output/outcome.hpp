#pragma once

namespace stoa::cli {

enum class Outcome {
  done,
  nothing_found,
  failed,  ///< In some of many repositories, as has been told.
};

}  // namespace stoa::cli
