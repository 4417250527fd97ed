#pragma once
// What a report says, apart from how it looks. It is laid out as text or as a page.

#include <string>
#include <variant>
#include <vector>

namespace riskbound {

// A `name` is what case files call the thing. A page shows it beside the text.

struct Heading {
  enum class Rank { part, section, table };

  std::string text;
  std::string name;
  Rank rank = Rank::section;
};

struct Paragraph {
  std::string text;
  std::string badge;          ///< a verdict's name, if the paragraph gives one
  bool is_simulated = false;  ///< that verdict is not proved
};

struct BulletList {
  std::vector<std::string> items;
};

/// Text to copy exactly, such as a command.
struct Verbatim {
  std::string text;
};

struct Cell {
  Cell(std::string cell_text) : text(std::move(cell_text)) {}
  Cell(const char* cell_text) : text(cell_text) {}
  Cell(std::string cell_text, double key)
      : text(std::move(cell_text)), sort_key(key), is_number(true) {}

  std::string text;
  double sort_key = 0;
  bool is_number = false;
  bool is_verdict = false;  ///< its first word is a verdict's name, and the rest qualifies it
  std::string name;
};

struct Table {
  std::vector<std::string> headers;
  std::vector<std::vector<Cell>> rows;
  bool is_sortable = false;
  std::vector<std::string> header_names;  ///< empty, or one for each header
};

/// Shown only on a page, and only if `svg` is not empty. That is markup made by the report's code.
struct Figure {
  std::string svg;
  std::string caption;
  std::string narrow_svg;  ///< the same picture, drawn for a phone
  Heading title;
};

/// Lines to fill in by hand, on one sheet with the statement that they sign.
struct Blanks {
  std::string statement;
  std::vector<std::string> labels;
};

struct Document {
  std::string title;
  std::vector<std::variant<Heading, Paragraph, BulletList, Verbatim, Table, Figure, Blanks>> blocks;
  std::string byline;  ///< under the title of a page, and at the foot of each printed sheet

  template <class Block>
  void add(Block block) {
    blocks.emplace_back(std::move(block));
  }
  void say(std::string text) { add(Paragraph{std::move(text)}); }
};

std::string as_text(const Document& document);
/// One page that needs no network.
std::string as_html(const Document& document);

/// For HTML and XML.
std::string escaped(std::string_view text);

}  // namespace riskbound
