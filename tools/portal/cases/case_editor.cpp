#include "cases/case_editor.hpp"

#include <map>

#include "riskbound/formats/text.hpp"

namespace riskbound::portal {
namespace {

[[noreturn]] void refuse_change() {
  throw Refusal(Status::bad_request,
                "The case file is laid out in a way that does not allow this change here. Edit it "
                "as text instead.");
}

std::string toml_key(const std::string& key) {
  const auto is_bare = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c == '-'; };
  return !key.empty() && std::ranges::all_of(key, is_bare) ? key : as_text(key);
}

/// `toml` must be one value and nothing else.
Entry entry_from(const std::string& key, const std::string& toml) {
  try {
    Entry root = parse_toml("v = " + toml + "\n", "");
    if (root.items.size() != 1) throw InputError("it is more than one value");
    root.items.front().key = key;
    return std::move(root.items.front());
  } catch (const InputError& error) {
    throw Refusal(Status::bad_request,
                  "The value of " + in_quotes(key) + " cannot be read: " + error.cause());
  }
}

/// Null if there is none. `step` is a key, or a place in a list.
const Entry* child_of(const Entry& parent, const Json& step) {
  if (step.is_string() && parent.kind == Entry::Kind::table) return parent.find(step);
  if (!step.is_number_unsigned() || parent.kind != Entry::Kind::list || step >= parent.items.size())
    refuse_change();
  return &parent.items[step.get<std::size_t>()];
}

/// Alike for two trees just if they have the same values, whatever the order of their keys.
Json values_of(const Entry& entry) {
  if (entry.kind != Entry::Kind::list && entry.kind != Entry::Kind::table)
    return std::to_string(static_cast<int>(entry.kind)) + entry.text;
  Json values = entry.kind == Entry::Kind::list ? Json::array() : Json::object();
  for (const Entry& item : entry.items)
    (values.is_array() ? values[values.size()] : values[item.key]) = values_of(item);
  return values;
}

/// Makes each change twice: to the text, and to the values that the text should then have.
class Editor {
 public:
  explicit Editor(const CaseText& original)
      : original_(original), wanted_(values_of(original.root())) {}

  void apply(const Json& change) {
    const Json& path = change.at("path");
    if (!path.is_array() || path.empty()) refuse_change();
    const Entry* parent = &original_.root();
    Json* wanted = &wanted_;
    for (std::size_t i = 0; i + 1 < path.size(); ++i) {
      parent = child_of(*parent, path[i]);
      if (parent == nullptr && change.at("toml").is_null()) return;
      if (parent == nullptr && path.size() == 2) return add_to_new_table(path, change.at("toml"));
      if (parent == nullptr) refuse_change();
      wanted =
          path[i].is_string() ? &wanted->at(parent->key) : &wanted->at(path[i].get<std::size_t>());
    }
    const Entry* old = child_of(*parent, path.back().get<std::string>());
    const std::string key = old != nullptr ? old->key : path.back().get<std::string>();
    wanted->erase(key);
    if (change.contains("tables")) {
      if (path.size() > 1) refuse_change();
      replace_tables(old, key, change["tables"]);
    } else if (!change.at("toml").is_null()) {
      (*wanted)[key] = values_of(entry_from(key, change["toml"]));
      set_value(*parent, old, key, change["toml"]);
    } else if (old != nullptr) {
      remove(*old);
    }
  }

  [[nodiscard]] std::string result() const {
    std::string text = spliced();
    for (const auto& [name, lines] : new_tables_) text += "\n[" + toml_key(name) + "]\n" + lines;
    try {
      if (values_of(CaseText(text).root()) != wanted_) refuse_change();
    } catch (const InputError&) {
      refuse_change();
    }
    return text;
  }

 private:
  using Span = std::pair<std::size_t, std::size_t>;  ///< of bytes; its end is not in it

  [[nodiscard]] std::size_t start_of_line(std::uint32_t line) const {
    return original_.offset_of({line, 1});
  }
  void insert(std::size_t offset, const std::string& text) { splices_[{offset, offset}] += text; }

  void add_to_new_table(const Json& path, const std::string& toml) {
    const std::string key = path[1];
    wanted_[path[0].get<std::string>()][key] = values_of(entry_from(key, toml));
    new_tables_[path[0]] += toml_key(key) + " = " + toml + "\n";
  }

  void set_value(const Entry& parent, const Entry* old, const std::string& key,
                 const std::string& toml) {
    const std::string pair = toml_key(key) + " = " + toml;
    if (old != nullptr) {
      splices_[{original_.offset_of(old->start), original_.offset_of(old->end)}] = toml;
    } else if (original_.is_inline(parent)) {
      insert(original_.offset_of(parent.start) + 1,
             " " + pair + (parent.items.empty() ? " " : ","));
    } else {
      std::uint32_t last = &parent == &original_.root() ? 0 : parent.start.line;
      for (const Entry& item : parent.items) {
        if (original_.is_inline(item)) last = std::max(last, item.end.line);
      }
      insert(start_of_line(last + 1), pair + "\n");
    }
  }

  /// Comments on lines of their own stay.
  void remove(const Entry& entry) {
    const bool is_inline = original_.is_inline(entry);
    for (std::uint32_t line = entry.start.line; line <= (is_inline ? entry.end : entry.start).line;
         ++line)
      splices_[{start_of_line(line), start_of_line(line + 1)}] = "";
    if (is_inline) return;
    for (const Entry& item : entry.items) remove(item);
    const std::size_t header = start_of_line(entry.start.line);
    if (header >= 2 && original_.text().compare(header - 2, 2, "\n\n") == 0)
      splices_[{header - 1, header}] = "";
  }

  void replace_tables(const Entry* old, const std::string& key, const Json& tables) {
    std::string text;
    for (const Json& table : tables.get_ref<const Json::array_t&>()) {
      Json& wanted = wanted_[key].emplace_back(Json::object());
      std::vector<std::pair<std::ptrdiff_t, std::string>> lines;
      for (const auto& [name, toml] : table.get<std::map<std::string, std::string>>()) {
        wanted[name] = values_of(entry_from(name, toml));
        lines.emplace_back(place_of_key(name), toml_key(name) + " = " + toml + "\n");
      }
      std::ranges::sort(lines);
      text += "\n[[" + toml_key(key) + "]]\n";
      for (const auto& line : lines) text += line.second;
    }
    if (old != nullptr) remove(*old);
    const bool has_place = old != nullptr && !original_.is_inline(*old) &&
                           original_.text()[original_.offset_of(old->start)] == '[';
    (has_place ? splices_[{start_of_line(old->start.line), start_of_line(old->start.line + 1)}]
               : ending_) += text;
  }

  /// JSON's keys have no order, and a reader expects a table's name first.
  static std::ptrdiff_t place_of_key(const std::string& key) {
    constexpr auto order = std::to_array<std::string_view>(
        {"name", "standard", "quantity", "from", "to", "kind", "type", "length", "width", "height",
         "people", "at", "across", "enters_at", "enters_across", "floor", "x", "y"});
    return std::ranges::find(order, key) - order.begin();
  }

  [[nodiscard]] std::string spliced() const {
    std::string text;
    std::size_t copied = 0;
    for (const auto& [span, replacement] : splices_) {
      if (span.first < copied) refuse_change();
      text += original_.text().substr(copied, span.first - copied) + replacement;
      copied = span.second;
    }
    return text + original_.text().substr(copied) + ending_;
  }

  const CaseText& original_;
  Json wanted_;
  std::map<Span, std::string> splices_;
  std::string ending_;
  std::map<std::string, std::string> new_tables_;
};

}  // namespace

std::string with_changes(const CaseText& original, const Json& changes) {
  constexpr std::size_t most_changes = 1000;
  if (!changes.is_array() || changes.size() > most_changes)
    throw Refusal(Status::bad_request, "The changes must be a list of at most 1000.");
  Editor editor(original);
  for (const Json& change : changes) editor.apply(change);
  return editor.result();
}

}  // namespace riskbound::portal
