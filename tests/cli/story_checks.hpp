// What the tests of stories and of blame share.
#pragma once

#include <algorithm>

#include "tests/cli/checks.hpp"
#include "tests/support/records.hpp"

namespace stoa::test {

using Strings = std::vector<std::string>;

/// Returns "KIND NUMBER PATH" for each event, where the number is the commit's place in the list.
inline Strings events_of(const Record& story, const Strings& commits) {
  Strings events;
  for (std::size_t next = 0; story.has("events." + std::to_string(next) + ".kind"); ++next) {
    const std::string event = "events." + std::to_string(next) + '.';
    events.push_back(
        story.text(event + "kind") + ' ' +
        std::to_string(std::ranges::find(commits, story.text(event + "commit")) - commits.begin()) + ' ' +
        story.text(event + "path"));
  }
  return events;
}

inline Record story_of(const ScratchRepo& repo, const Arguments& arguments, const Launch& launch = {}) {
  return only_record(output_of(repo, joined(arguments, {"--json"}), launch), "story");
}

inline std::string birth_of(const ScratchRepo& repo, const Arguments& arguments) {
  return story_of(repo, joined({"story"}, arguments)).text("events.0.commit");
}

/// Returns the commit of each line, from the records of blame. That of a line which is not committed is
/// "null".
inline Strings blamed_commits(const ScratchRepo& repo, const Arguments& arguments,
                              const Launch& launch = {}) {
  Strings commits;
  for (const Record& record :
       records_in(output_of(repo, joined({"blame", "--json"}, arguments), launch), "blame"))
    commits.insert(commits.end(), record.number("lines"), record.text("commit"));
  return commits;
}

}  // namespace stoa::test
