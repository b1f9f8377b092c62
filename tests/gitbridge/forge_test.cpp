#include "gitbridge/repo/forge.hpp"

#include <doctest/doctest.h>

#include "gitbridge/repo/pull_number.hpp"

namespace stoa::test {
namespace {

TEST_CASE("the address of a remote becomes a link only if nothing in it can do harm") {
  for (const auto& [remote, address] : std::vector<std::pair<std::string, std::string>>{
           {"https://github.com/a/b.git", "https://github.com/a/b"},
           {"git@GitHub.com:a/b.git/", "https://github.com/a/b"},
           {"ssh://git@ssh.github.com:443/a/b", "https://github.com/a/b"},
           {"http://me:p@ss@forge.example:3000/a/b/c", "http://forge.example:3000/a/b/c"},
           {"https://me:pa/ss@forge.example/a", ""},
           {"https://me:12/34@forge.example/a", ""},
           {"https://forge.example/a?token=secret", ""},
           {"https://forge.example/a\x1b]8;;", ""},
           {"https://forge.example/\"><script>", ""},
           {"javascript://forge.example/%0aalert", ""},
           {"file:///srv/a", ""},
           {"ext::sh -c x", ""},
           {"../a:b", ""},
           {"", ""}})
    CHECK(git::web_address_of(remote) == address);
}

TEST_CASE("each forge has its own links, and upstream comes before origin") {
  const auto links = [](std::vector<std::pair<std::string, std::string>> settings) {
    const std::optional<git::Forge> forge = git::Forge::of({.entries = std::move(settings)});
    return forge ? forge->commit_url("1a") + ' ' + forge->pull_url(2) : "";
  };
  CHECK(links({{"remote.origin.url", "https://github.com/me/b"},
               {"remote.upstream.url", "https://github.com/a/b"}}) ==
        "https://github.com/a/b/commit/1a https://github.com/a/b/pull/2");
  CHECK(links({{"remote.x.url", "https://bitbucket.org/a/b"}}) ==
        "https://bitbucket.org/a/b/commits/1a https://bitbucket.org/a/b/pull-requests/2");
  CHECK(links({{"stoa.forge", "gitea"}, {"stoa.forgeurl", "http://own.example/a"}}) ==
        "http://own.example/a/commit/1a http://own.example/a/pulls/2");
  CHECK(links({{"remote.origin.url", "https://github.com.example.org/a/b"}}).empty());
  CHECK(links({{"remote.origin.url", "https://gitlab.com/a/b"}, {"stoa.forge", "none"}}).empty());
  CHECK_THROWS(links({{"stoa.forge", "other"}}));
}

TEST_CASE("a pull request is named only by the forms that forges write") {
  for (const char* subject :
       {"Mend it (#12)", "Merge pull request #12 from a/b", "Merged in topic (pull request #12)",
        "Pull request #12: Mend it", "Merge pull request 'Mend (#3)' (#12) from topic into main",
        "Revert \"Mend it (#3)\" (#12)"})
    CHECK(git::pull_number_in(subject, "") == 12);
  for (const char* body :
       {"\n\nSee merge request a/b!12\n", "\n\nReviewed-on: https://forge.example/a/b/pulls/12\n"})
    CHECK(git::pull_number_in("Mend it", body) == 12);
  for (const char* subject : {"Fix #12", "Mend it (fixes #12)", "Revert \"Mend it (#12)\"",
                              "Paint it (#12ab00)", "(#99999999999)", ")"})
    CHECK(git::pull_number_in(subject, "\n\nCloses #12\nReviewed-on: https://review.example/c/12\n") == 0);
}

}  // namespace
}  // namespace stoa::test
