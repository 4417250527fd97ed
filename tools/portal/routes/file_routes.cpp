// The files of a case, and the documents of its result.

#include "cases/vocabulary.hpp"
#include "cases/zip_writer.hpp"
#include "job/job.hpp"
#include "riskbound/report/document.hpp"
#include "routes/route.hpp"

namespace riskbound::portal {
namespace {

constexpr Id most_archive_bytes = 1 << 30;

/// To be saved, and never shown as a page.
Reply download_reply(std::string content, const std::string& type, const std::string& name) {
  Reply reply(std::move(content), type);
  reply.headers = {
      {"Content-Disposition", "attachment; filename*=UTF-8''" + percent_encoded(name)},
      {"Content-Security-Policy", "sandbox; default-src 'none'; style-src 'unsafe-inline'"}};
  return reply;
}

/// A page may draw only these, as pictures, in which no script runs.
std::string type_of_file(const std::string& name) {
  const std::map<std::string, std::string> pictures = {
      {".png", "image/png"}, {".jpg", "image/jpeg"},  {".jpeg", "image/jpeg"},
      {".gif", "image/gif"}, {".webp", "image/webp"}, {".svg", "image/svg+xml"}};
  const auto found = pictures.find(key_form(std::filesystem::path(name).extension().string()));
  return found != pictures.end() ? found->second : "application/octet-stream";
}

Reply get_file(Call& call) {
  Json content = file_content(call.database, call.id, call.name);
  if (content.is_null()) throw Refusal(Status::not_found, "The case has no such file.");
  return download_reply(std::move(content.get_ref<std::string&>()), type_of_file(call.name),
                        call.name);
}

void prepare_file(Call& call) {
  if (call.name == case_file)
    call.case_file.emplace(std::move(call.bytes), call.stored["template"]);
}

Reply upload_file(Call& call) {
  call.check_revision();
  if (call.case_file)
    put_case_file(call);
  else
    put_file(call.database, call.id, call.name, call.bytes);
  return changed_case_reply(call);
}

Reply delete_file(Call& call) {
  call.check_revision();
  remove_file(call.database, call.id, call.name);
  call.portal.runs.end(call.id, JobWish::abandon);
  return case_reply(call);
}

Reply get_archive(Call& call) {
  if (call.stored["bytes"] > most_archive_bytes)
    throw Refusal(Status::too_large, "This case has over 1 GB. Download its files one by one.");
  ZipWriter archive;
  for (const Json& file :
       call.database.rows("SELECT name FROM files WHERE case_id = ? ORDER BY name", {call.id})) {
    const Json content = file_content(call.database, call.id, file["name"]);
    archive.add(file["name"], content.get_ref<const std::string&>());
  }
  return download_reply(std::move(archive).finish(), "application/zip",
                        "case-" + std::to_string(call.id) + ".zip");
}

/// What the portal knows of the case, and the run did not. A printed draft must not pass for more.
std::string particulars(Call& call) {
  const Json& row = call.stored;
  const Json filed = call.database.row(
      "SELECT date(submissions.time, 'unixepoch') AS day, "
      "decision || ' by ' || name || ' on ' || date(decisions.time, 'unixepoch') AS decided "
      "FROM submissions LEFT JOIN decisions USING (case_id) "
      "LEFT JOIN accounts ON accounts.id = reviewer WHERE case_id = ? ORDER BY decisions.id DESC",
      {call.id});
  std::string state = "a draft, which has not been submitted";
  if (row["state"] == "trial") state = "a reviewer's trial copy, and not the owner's case";
  if (!filed.is_null())
    state = "submitted on " + filed["day"].get<std::string>() + "; " +
            (filed["decided"].is_null() ? "no decision yet" : filed["decided"].get<std::string>());
  std::string html;
  const auto add = [&](const std::string& label, const std::string& text) {
    if (!text.empty()) html += "<b>" + label + ":</b> " + escaped(text) + "<br>\n";
  };
  add("Case " + std::to_string(call.id), state);
  add("Kept by", row["owner"]);
  if (row["model"] == "building-fire") add("Type", type_of(row));
  add("Address", row["address"]);
  add("District", row["district"]);
  if (!row["latitude"].is_null())
    add("Latitude and longitude", as_text(row["latitude"]) + ", " + as_text(row["longitude"]));
  std::string examples;
  for (const Json& key : examples_of(row))
    examples += (examples.empty() ? "" : ", ") + key.get<std::string>();
  add("Still as in the template's invented example", examples);
  return "<p class=\"particulars\">" + html + "</p>\n";
}

Reply get_output(Call& call) {
  std::optional<std::string> content = output_content(call.database, call.id, call.name);
  if (!content)
    throw Refusal(Status::not_found, "The case, as it is now, has no such document. Run it.");
  std::string& text = *content;
  if (!call.name.ends_with(".html"))
    return download_reply(std::move(text), "application/octet-stream", call.name);
  constexpr std::string_view end_of_byline = "</p>\n";
  text.insert(text.find(end_of_byline, text.find("<p class=\"byline\">")) + end_of_byline.size(),
              particulars(call));
  Reply reply(std::move(text), "text/html; charset=utf-8");
  // A job made it, from a user's files. It is shown as a site of its own, with no session.
  reply.headers["Content-Security-Policy"] =
      "sandbox allow-scripts allow-modals; default-src 'none'; style-src 'unsafe-inline'; "
      "script-src 'unsafe-inline'; frame-ancestors 'none'";
  return reply;
}

}  // namespace

void add_file_routes(Routes& routes) {
  const std::string file = "/api/cases/{id}/files/{name}";
  routes.insert(
      routes.end(),
      {{"GET", file, Access::case_reader, get_file},
       {"PUT", file, Access::case_editor, upload_file, Work::writes, Body::file, prepare_file},
       {"DELETE", file, Access::case_editor, delete_file, Work::writes},
       {"GET", "/api/cases/{id}/archive", Access::case_reader, get_archive},
       {"GET", "/cases/{id}/outputs/{name}", Access::case_reader, get_output}});
}

}  // namespace riskbound::portal
