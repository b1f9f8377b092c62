#include "gitbridge/repo/forge.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include <stoa/error.hpp>

#include "base/strings.hpp"
#include "gitbridge/repo/files.hpp"

namespace stoa::git {
namespace {

struct ForgeKind {
  std::string_view name;
  std::string_view hosts;
  std::string_view commit_folder;
  std::string_view pull_folder;
};

constexpr std::array<ForgeKind, 4> forge_kinds{{
    {"github", " github.com ", "/commit/", "/pull/"},
    {"gitlab", " gitlab.com ", "/-/commit/", "/-/merge_requests/"},
    {"bitbucket", " bitbucket.org ", "/commits/", "/pull-requests/"},
    {"gitea", " gitea.com codeberg.org ", "/commit/", "/pulls/"},
}};

bool has_only(std::string_view text, std::string_view signs) {
  return !text.empty() && std::ranges::all_of(text, [&](char byte) {
    return (byte >= '0' && byte <= '9') || ((byte | 0x20) >= 'a' && (byte | 0x20) <= 'z') ||
           signs.find(byte) != std::string::npos;
  });
}

}  // namespace

std::string web_address_of(std::string_view remote) {
  const std::size_t mark = remote.find("://");
  const std::string scheme = mark == std::string::npos ? "" : lower_case(std::string(remote.substr(0, mark)));
  if (mark != std::string::npos && !lists_word(" https http ssh git git+ssh ", scheme)) return {};
  // Without a scheme it is USER@HOST:PATH, unless a slash comes first, as in the path of a folder.
  if (mark != std::string::npos) remote.remove_prefix(mark + 3);
  const std::size_t end =
      mark != std::string::npos ? remote.find('/') : remote.substr(0, remote.find('/')).rfind(':');
  if (end == std::string::npos) return {};
  std::string_view host = remote.substr(0, end);
  host = host.substr(host.rfind('@') + 1);
  std::string_view port = host.substr(std::min(host.find(':'), host.size()));
  host.remove_suffix(port.size());
  std::string_view path = remote.substr(std::min(remote.find_first_not_of('/', end + 1), remote.size()));
  path = path.substr(0, path.find_last_not_of('/') + 1);
  if (path.ends_with(".git")) path.remove_suffix(4);
  if (!has_only(host, ".-") || !has_only(path, "._~/+%-") ||
      port.find_first_not_of("0123456789", 1) != std::string::npos)
    return {};
  // The port of ssh says nothing of the web's, and nor do the hosts that forges keep for it.
  if (!scheme.starts_with("http")) port = {};
  if (lists_word(" www.github.com ssh.github.com altssh.gitlab.com altssh.bitbucket.org ", host))
    host.remove_prefix(host.find('.') + 1);
  return (scheme == "http" ? "http://" : "https://") +
         lower_case(std::string(host)).append(port).append("/").append(path);
}

std::optional<Forge> Forge::of(const Config& config) {
  const std::string stated = lower_case(config.text("stoa.forge").value_or(""));
  if (stated == "none") return std::nullopt;
  const auto* const stated_kind = std::ranges::find(forge_kinds, stated, &ForgeKind::name);
  if (!stated.empty() && stated_kind == forge_kinds.end())
    throw Error(ErrorCode::usage,
                "the setting stoa.forge is '" + stated +
                    "', which is not github, gitlab, bitbucket, gitea or none; change it with `git config`");
  std::vector<std::string> addresses;
  for (const char* key : {"stoa.forgeurl", "remote.upstream.url", "remote.origin.url"})
    addresses.push_back(config.text(key).value_or(""));
  for (const auto& [key, value] : config.entries) {
    if (key.starts_with("remote.")) addresses.push_back(value);
  }
  for (const std::string& stored : addresses) {
    // The settings may have come from the index, which is no more to be trusted than the repository.
    const std::string address = web_address_of(stored);
    if (address.empty()) continue;
    const std::size_t begin = address.find("//") + 2;
    const std::string_view host =
        std::string_view(address).substr(begin, address.find_first_of(":/", begin) - begin);
    const auto* kind =
        std::ranges::find_if(forge_kinds, [&](const ForgeKind& one) { return lists_word(one.hosts, host); });
    if (kind == forge_kinds.end()) kind = stated_kind;
    if (kind != forge_kinds.end()) return Forge(address, kind->commit_folder, kind->pull_folder);
  }
  return std::nullopt;
}

}  // namespace stoa::git
