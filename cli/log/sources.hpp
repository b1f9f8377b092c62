// git shows as a commit's source the name that its walk started from, and for a commit that it is handed,
// that is the commit's own. So each is handed over under a spelling that nothing else has, and the output
// gets the real source in its place.
#pragma once

#include <map>
#include <string>
#include <string_view>

namespace stoa::cli {

class Sources {
 public:
  Sources();

  /// Notes a commit's source, and returns the spelling under which git must get the commit.
  std::string add(std::string_view commit, std::string_view source);
  /// Takes the next part of git's output, and returns as much as can be printed. An empty part ends it.
  std::string fill_in(std::string_view more);

 private:
  std::string mark_;  // It follows a commit's name, and leaves its meaning.
  std::map<std::string, std::string, std::less<>> sources_;
  std::string unread_;
};

}  // namespace stoa::cli
