#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "riskbound/formats/number_text.hpp"
#include "riskbound/interval/error.hpp"
#include "riskbound/interval/rational.hpp"

namespace riskbound {

/// Both count from 1, and a column counts characters.
struct TextPosition {
  std::uint32_t line = 0;
  std::uint32_t column = 0;
};

/// A value of a case file, with its place. A number keeps the decimal that was typed.
struct Entry {
  enum class Kind { number, text, boolean, list, table };

  Kind kind = Kind::table;
  std::string key;           ///< in its table
  std::string text;          ///< of a number, a text or a boolean
  std::vector<Entry> items;  ///< of a list, or of a table in the file's order
  Source source;
  DecimalSign habit = DecimalSign::unknown;  ///< of the table that it is a cell of
  std::string column_unit;                   ///< of that table, for a cell that has no unit
  // In TOML: where a value or a table's header starts, and just after the value's end.
  TextPosition start;
  TextPosition end;

  static Entry of_text(std::string key, std::string text, Source source) {
    return {Kind::text, std::move(key), std::move(text), {}, std::move(source)};
  }

  [[noreturn]] void fail(const std::string& cause) const { throw InputError(source, cause); }

  /// The exact key, or else one that differs only in letter case, spaces and hyphens.
  [[nodiscard]] const Entry* find(const std::string& name) const;
  [[nodiscard]] const Entry& need(const std::string& name) const;
  /// Refuses a table with any other key, and names the nearest known one.
  void allow_only(const std::vector<std::string>& known) const;

  /// Adds to a table. It keeps the place and the spelling of any key that it replaces.
  void put(Entry value);

  [[nodiscard]] const std::vector<Entry>& list() const;
  /// The tables of `[[name]]`; none if it is absent.
  [[nodiscard]] std::vector<const Entry*> tables(const std::string& name) const;
  [[nodiscard]] std::string name() const;
  [[nodiscard]] Rational number() const;
  [[nodiscard]] long whole_number(long least, long most) const;
  [[nodiscard]] bool flag() const;
  /// The place of this text in `choices`, whatever its letter case.
  [[nodiscard]] std::size_t choice(const std::vector<std::string>& choices) const;
  /// As it might be typed.
  [[nodiscard]] std::string written() const;
};

/// `file` is for messages. Throws InputError.
Entry parse_toml(std::string_view text, const std::string& file);

}  // namespace riskbound
