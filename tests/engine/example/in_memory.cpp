// c++ -std=c++20 in_memory.cpp $(pkg-config --cflags --libs stoa)
#include <cstdio>

#include <stoa/index.hpp>

int main() {
  stoa::Index index;
  const stoa::VersionId a = index.add("aaabaaabbaaba");
  // aaabaa(abba/baabb)aba: each run is an offset, a length, a parent, and the offset there.
  const stoa::VersionId b = index.add("aaabaabaabbaba", {{0, 6, a, 0}, {11, 3, a, 10}});
  // The library can also find the runs.
  const std::string text = index.text(b);
  const std::vector<stoa::Parent> parents = {{b, text}};
  index.add("aaabaacabaaba", stoa::align("aaabaacabaaba", parents, 3));

  for (const stoa::Position found : index.find("baab")) {
    std::printf("string %u, offset %u\n", static_cast<unsigned>(found.version), found.offset);
  }
}
