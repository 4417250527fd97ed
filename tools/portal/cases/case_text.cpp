#include "cases/case_text.hpp"

#include "job/job.hpp"
#include "riskbound/cases/case.hpp"

namespace riskbound::portal {
namespace {

bool has_tables(const Entry& entry) {
  const auto is_table = [](const Entry& item) { return item.kind == Entry::Kind::table; };
  return is_table(entry) || (!entry.items.empty() && std::ranges::all_of(entry.items, is_table));
}

/// But for its name, and the tables within it.
std::string own_values(const Entry& table) {
  std::string values;
  for (const Entry& item : table.items) {
    if (!has_tables(item) && key_form(item.key) != "name") values += item.written() + "\n";
  }
  return values;
}

void add_example_tables(const Entry& parent, const Entry& original, Json& found) {
  for (const Entry& group : original.items) {
    const Entry* own = parent.find(group.key);
    if (own == nullptr || !has_tables(*own) || !has_tables(group) || group.key == "inputs" ||
        group.key == "limits")
      continue;
    for (const Entry* table : parent.tables(group.key)) {
      const Entry* name = table == own ? nullptr : table->find("name");
      for (const Entry* example : original.tables(group.key)) {
        if (own_values(*table) == own_values(*example))
          found.push_back(own->key + (name != nullptr ? ": " + name->written() : ""));
        add_example_tables(*table, *example, found);
      }
    }
  }
}

Json examples_in(const Entry& root, const Entry& original) {
  Json found = Json::array();
  const Entry* inputs = root.find("inputs");
  for (const Entry& example : original.need("inputs").items) {
    const Entry* input = inputs != nullptr ? inputs->find(example.key) : nullptr;
    if (input != nullptr && input->written() == example.written()) found.push_back(input->key);
  }
  add_example_tables(root, original, found);
  return found;
}

}  // namespace

std::string decoded_case(std::string bytes) {
  if (bytes.size() > most_case_bytes)
    throw Refusal(Status::too_large,
                  "A case file may have at most 2 MB here. Move its tables and maps into files.");
  return FileReader().decode(std::move(bytes), case_file);
}

CaseText::CaseText(std::string text) : text_(std::move(text)) {
  constexpr std::size_t long_text_bytes = 100000;
  static std::recursive_mutex long_texts;
  if (text_.size() > long_text_bytes) turn_ = std::unique_lock(long_texts);
  if (!text_.ends_with('\n')) text_ += '\n';
  root_ = parse_toml(text_, case_file);
  first_characters_ = {0};
  for (std::size_t i = 0; i <= text_.size(); ++i) {
    if ((text_[i] & 0xC0) != 0x80) character_offsets_.push_back(i);
    if (text_[i] == '\n') first_characters_.push_back(character_offsets_.size());
  }
}

std::size_t CaseText::offset_of(TextPosition position) const {
  if (position.line > first_characters_.size()) return text_.size();
  return character_offsets_.at(first_characters_.at(position.line - 1) + position.column - 1);
}

bool CaseText::is_inline(const Entry& entry) const {
  if (&entry == &root_) return false;
  if (!has_tables(entry)) return true;
  return text_[offset_of((entry.kind == Entry::Kind::list ? entry.items.front() : entry).start)] ==
         '{';
}

Json CaseText::node_of(const Entry& entry) const {
  constexpr std::array kinds = {"number", "text", "boolean", "list", "table"};
  Json node = {{"key", entry.key},
               {"name", key_form(entry.key)},
               {"kind", kinds[static_cast<std::size_t>(entry.kind)]},
               {"line", entry.source.line}};
  if (has_tables(entry)) {
    Json& items = node["items"] = Json::array();
    for (const Entry& item : entry.items) items.push_back(node_of(item));
    return node;
  }
  const std::size_t start = offset_of(entry.start);
  const std::size_t end = offset_of(entry.end);
  node["toml"] = text_.substr(start, end - start);
  if (entry.kind != Entry::Kind::list) node["text"] = entry.text;
  if (const std::size_t next = text_.find_first_not_of(" \t", end); text_.at(next) == '#')
    node["comment"] = printable(text_.substr(next + 1, text_.find('\n', next) - next));
  return node;
}

CaseFile::CaseFile(std::string content, const std::string& template_model)
    : bytes(std::move(content)) {
  std::string decoded = decoded_case(bytes);
  try {
    const CaseText text(std::move(decoded));
    examples = template_model.empty()
                   ? Json::array()
                   : examples_in(text.root(), CaseText(case_template(template_model)).root());
    const Entry* named = text.root().find("title");
    title = named != nullptr ? named->name() : "";
    const std::vector<std::string> models = {"none", "building-fire", "launch", "site",
                                             "tank-explosion"};
    const Entry* chosen = text.root().find("model");
    const std::size_t index = chosen != nullptr ? chosen->choice(models) : 0;
    model = index == 0 ? "formulas" : models[index];
  } catch (const InputError&) {
    // It is kept all the same. It cannot run until it is mended.
  }
}

}  // namespace riskbound::portal
