#include "gitbridge/store/manifest.hpp"

#include <stoa/error.hpp>

namespace stoa::git {

std::string Manifest::write() const {
  ByteWriter settings;
  settings.number(config.conditional ? 1 : 0);
  settings.number(config.files.size());
  for (const std::string& name : config.files) settings.text(name);
  for (const auto& [key, value] : config.entries) {
    settings.text(key);
    settings.text(value);
  }
  CheckedFileWriter file;
  file.add(std::vector{format});
  file.add(std::vector{state});
  file.add(layers);
  file.add(segments);
  file.add(std::vector{stamps});
  file.add(settings.bytes());
  return std::move(file).finish();
}

Manifest Manifest::read(const CheckedFile& file) {
  SectionReader sections(file);
  if (const std::uint32_t found = Column<std::uint32_t>(sections.next())[0]; found != format) {
    throw Error(ErrorCode::damaged_index, "the index has format " + std::to_string(found) +
                                              ", and this release reads format " + std::to_string(format));
  }
  Manifest manifest;
  manifest.state = Column<File>(sections.next())[0];
  manifest.layers = Column<File>(sections.next()).all();
  manifest.segments = Column<File>(sections.next()).all();
  manifest.stamps = Column<Stamps>(sections.next())[0];
  ByteReader settings(sections.next().bytes());
  manifest.config.conditional = settings.number() != 0;
  for (std::uint32_t left = settings.count(); left > 0; --left)
    manifest.config.files.emplace_back(settings.text());
  while (!settings.at_end()) {
    const std::string_view key = settings.text();
    manifest.config.entries.emplace_back(key, settings.text());
  }
  return manifest;
}

}  // namespace stoa::git
