#pragma once

#include <mutex>

#include "riskbound/formats/entry.hpp"
#include "values.hpp"

namespace riskbound::portal {

inline constexpr std::size_t most_case_bytes = 2 << 20;

/// The bytes of a case file as UTF-8. Throws InputError.
std::string decoded_case(std::string bytes);

/// A case file that is TOML, with the place of each value in its text.
class CaseText {
 public:
  /// Throws InputError.
  explicit CaseText(std::string text);

  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] const Entry& root() const { return root_; }
  /// A CaseNode.
  [[nodiscard]] Json tree() const { return node_of(root_); }

  /// In bytes. A line after the last starts at the end.
  [[nodiscard]] std::size_t offset_of(TextPosition position) const;
  /// Whether it is written as `key = value`, and not under a header or by dotted keys.
  [[nodiscard]] bool is_inline(const Entry& entry) const;

 private:
  [[nodiscard]] Json node_of(const Entry& entry) const;

  std::unique_lock<std::recursive_mutex> turn_;  ///< a long text takes 100 times its size to parse
  std::string text_;
  Entry root_;
  std::vector<std::uint32_t> character_offsets_;
  std::vector<std::uint32_t> first_characters_;  ///< of each line
};

/// A case file, with what the lists show of it. They are unset if it does not say them readably.
struct CaseFile {
  /// `template_model` is empty unless the case was started from a template.
  CaseFile(std::string content, const std::string& template_model);

  std::string bytes;
  std::optional<std::string> title;
  std::optional<std::string> model;
  /// The inputs that are as in the template, by key; and the tables, as "site" or "places: NAME".
  std::optional<Json> examples;
};

}  // namespace riskbound::portal
