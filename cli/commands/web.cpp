// The server is a program of its own, because loading its libraries would slow the start of every search.
#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "base/system.hpp"
#include "cli/commands/commands.hpp"

namespace stoa::cli {

Outcome run_web(const Command& /*command*/, const WebOptions& options, Output& /*output*/) {
  const std::filesystem::path self = system::own_executable();
  Words words = {(self.parent_path() / "git-stoa-web").string(), self.string(), std::to_string(options.port),
                 options.opens_browser ? "browser" : "no-browser"};
  if (options.many.submodules) words.emplace_back("--recurse-submodules");
  for (const ManyOptions::Place& place : options.many.places)
    words.push_back((place.holds_many ? "--repos-under=" : "--repo=") + place.folder);
  std::vector<char*> pointers(words.size() + 1);
  for (std::size_t number = 0; number < words.size(); ++number) pointers[number] = words[number].data();
  ::execv(pointers[0], pointers.data());
  const std::string reason = std::strerror(errno);
  throw Error(ErrorCode::io,
              "cannot run " + words[0] + ": " + reason + "; it must be installed beside git-stoa");
}

}  // namespace stoa::cli
