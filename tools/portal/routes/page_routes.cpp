// The pages, and the scripts and styles that are built into the module.

#include "cases/vocabulary.hpp"
#include "routes/route.hpp"
#include "store/secrets.hpp"

extern "C" const char riskbound_assets[];

namespace riskbound::portal {
namespace {

struct Asset {
  std::string_view text;
  std::string tag;
};

const std::map<std::string, Asset>& assets() {
  static const auto all = [] {
    std::map<std::string, Asset> found;
    for (const char* next = riskbound_assets; *next != 0;) {
      const std::string name = next;
      const std::string_view text = next + name.size() + 1;
      found[name] = {text, "\"" + digest_of(text) + "\""};
      next += name.size() + text.size() + 2;
    }
    return found;
  }();
  return all;
}

Reply asset_reply(const std::string& name) {
  const std::map<std::string, std::string> types = {{".html", "text/html"},
                                                    {".css", "text/css"},
                                                    {".js", "text/javascript"},
                                                    {".svg", "image/svg+xml"}};
  return {std::string(assets().at(name).text),
          types.at(name.substr(name.rfind('.'))) + "; charset=utf-8"};
}

Reply get_asset(Call& call) {
  if (!assets().contains(call.name)) throw Refusal(Status::not_found, "There is no such file.");
  Reply reply = asset_reply(call.name);
  reply.headers = {{"ETag", assets().at(call.name).tag}, {"Cache-Control", "no-cache"}};
  if (call.request.header("If-None-Match") == reply.headers["ETag"]) {
    reply.status = Status::not_modified;
    reply.body.clear();
  }
  return reply;
}

Reply get_page(Call& /*call*/) { return page_reply(); }

Reply get_vocabulary(Call& call) {
  Json words = vocabulary();
  words["districts"] = call.portal.submitted.district_names(call.database);
  return words;
}

}  // namespace

Reply page_reply() { return asset_reply("index.html"); }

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
