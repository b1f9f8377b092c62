// Runs during the build: `generate KIND TEMPLATE` prints the man page or a completion script.
#include <fstream>
#include <iostream>
#include <map>
#include <string>

#include "cli/manual/sections.hpp"

int main(int argc, char** argv) {
  using namespace stoa::cli;
  const std::map<std::string, std::string (*)()> sections{
      {"man", man_section}, {"bash", bash_section}, {"zsh", zsh_section}, {"fish", fish_section}};
  std::ifstream source(argc == 3 ? argv[2] : "");
  if (!source || !sections.contains(argv[1])) {
    std::cerr << "usage: generate man|bash|zsh|fish TEMPLATE\n";
    return 2;
  }
  for (std::string line; std::getline(source, line);) {
    std::cout << (line.ends_with("@TABLE@") ? sections.at(argv[1])() : line + '\n');
  }
  return std::cout.flush() ? 0 : 2;
}
