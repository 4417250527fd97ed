// The pages, and the scripts and styles that are built into the module.

#include "cases/vocabulary.hpp"
#include "routes/route.hpp"
#include "store/secrets.hpp"

extern "C" const char riskbound_assets[];

namespace riskbound::portal {
namespace {

/// The addresses start with a digest of all the texts, so that a browser may keep them for good.
struct Assets {
  Assets() {
    const char* next = riskbound_assets;
    while (*next != 0) {
      const std::string name = next;
      next += name.size() + 1;
      next += (texts[name] = next).size() + 1;
    }
    folder = digest_of({riskbound_assets, next}).substr(0, 12) + "/";
    page = texts.at("index.html");
    constexpr std::string_view start = "/assets/";
    for (std::size_t at = 0; (at = page.find(start, at)) != std::string::npos;)
      page.insert(at += start.size(), folder);
  }

  std::map<std::string, std::string_view> texts;
  std::string folder;
  std::string page;
};

const Assets& assets() {
  static const Assets all;
  return all;
}

Reply get_asset(Call& call) {
  const std::map<std::string, std::string> types = {
      {".css", "text/css"}, {".js", "text/javascript"}, {".svg", "image/svg+xml"}};
  const std::string name =
      call.name.starts_with(assets().folder) ? call.name.substr(assets().folder.size()) : "";
  const auto type = types.find(std::filesystem::path(name).extension());
  if (type == types.end() || !assets().texts.contains(name))
    throw Refusal(Status::not_found, "There is no such file.");
  Reply reply(std::string(assets().texts.at(name)), type->second + "; charset=utf-8");
  reply.headers["Cache-Control"] = "max-age=31536000, immutable";
  return reply;
}

Reply get_page(Call& /*call*/) { return page_reply(); }

Reply get_vocabulary(Call& call) {
  Json words = vocabulary();
  words["districts"] = call.portal.submitted.district_names(call.database);
  words["backdrop"] = call.database.value("SELECT max(id) FROM backdrop");
  return words;
}

}  // namespace

Reply page_reply() { return {assets().page, "text/html; charset=utf-8"}; }

void add_page_routes(Routes& routes) {
  routes.insert(routes.end(), {{"GET", "/assets/{name}", Access::anyone, get_asset},
                               {"GET", "/sign-in", Access::anyone, get_page},
                               {"GET", "/", Access::signed_in, get_page},
                               {"GET", "/password", Access::signed_in, get_page},
                               {"GET", "/cases", Access::any_role, get_page},
                               {"GET", "/cases/{id}", Access::case_reader, get_page},
                               {"GET", "/cases/{id}/plan", Access::case_reader, get_page},
                               {"GET", "/review", Access::reviewer, get_page},
                               {"GET", "/review/districts", Access::reviewer, get_page},
                               {"GET", "/review/map", Access::reviewer, get_page},
                               {"GET", "/accounts", Access::administrator, get_page},
                               {"GET", "/api/vocabulary", Access::any_role, get_vocabulary}});
}

}  // namespace riskbound::portal
