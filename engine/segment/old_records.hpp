// Formats 1 and 2 store a record as a string of varints, which can only be read from its start.
#pragma once

#include <mutex>
#include <string>
#include <string_view>
#include <unordered_map>

#include "engine/segment/record.hpp"

namespace stoa {

/// Rewrites the records of one segment in today's form as they are asked for, and keeps them. Any number of
/// threads may use it.
class OldRecords {
 public:
  /// Returns the record that `old` stands for, which is valid as long as this. Throws Error (damaged_index).
  Record read(std::string_view old, const Record::Context& context);

 private:
  std::mutex mutex_;
  std::unordered_map<VersionId, std::string> rewritten_;
};

}  // namespace stoa
