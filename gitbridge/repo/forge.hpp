// Links to commits and pull requests on the site that hosts a repository. They are made from the settings
// alone.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "gitbridge/repo/config.hpp"

namespace stoa::git {

/// Returns the web address that goes with a remote's, or an empty one if there is none. It starts with
/// https:// or http://, has no user name or password, and holds only letters, digits and a few harmless
/// signs.
std::string web_address_of(std::string_view remote);

class Forge {
 public:
  /// Returns the forge of the remote `upstream`, or else of `origin`, or else of the first whose host is
  /// known. Throws Error (usage) if stoa.forge names no kind of forge.
  static std::optional<Forge> of(const Config& config);

  std::string commit_url(std::string_view commit) const {
    return address_ + std::string(commit_folder_).append(commit);
  }
  std::string pull_url(std::uint32_t number) const {
    return address_ + std::string(pull_folder_) + std::to_string(number);
  }

 private:
  Forge(std::string address, std::string_view commit_folder, std::string_view pull_folder)
      : address_(std::move(address)), commit_folder_(commit_folder), pull_folder_(pull_folder) {}

  std::string address_;
  std::string_view commit_folder_;
  std::string_view pull_folder_;
};

}  // namespace stoa::git
