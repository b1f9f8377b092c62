// 1a2b3c4d 2019-03-01 An Author: Add the check
//   + src/server.c:120: if (needle(x)) {
#pragma once

#include <string>

#include "cli/output/appearance.hpp"
#include "cli/output/context.hpp"
#include "cli/output/row_printer.hpp"

namespace stoa::cli {

/// The rows of --added or --removed, under their commits. The appearance, the search and the output must
/// outlive it.
class ChangeView final : public RowFormat {
 public:
  ChangeView(bool added, Context context, const Appearance& appearance, git::Search& search, Output& output)
      : added_(added), context_(context), appearance_(&appearance), search_(&search), output_(&output) {}

  void begin_commit(git::CommitId commit, std::string& prefix) override;
  git::RowSink::Need need() const override {
    return context_.wanted() ? git::RowSink::Need::whole_files : git::RowSink::Need::parts;
  }
  void render(const git::FileMatches& file, std::size_t count, RowWriter& rows) override;

 private:
  void render_with_context(const git::FileMatches& file, std::size_t count, RowWriter& rows) const;
  std::string sign() const;

  bool added_;
  Context context_;
  bool is_merge_ = false;  // Of the commit whose rows are being printed.
  const Appearance* appearance_;
  git::Search* search_;
  Output* output_;
};

}  // namespace stoa::cli
