// The commands `serve`, `backup` and `password`.

#include <sys/stat.h>

#include <csignal>

#include "http/web_server.hpp"
#include "routes/router.hpp"
#include "store/secrets.hpp"

namespace riskbound::portal {
namespace {

void print(const Options& options, const std::string& text, Json fields) {
  fields["schema"] = 1;
  std::fputs((options.json ? as_text(fields) + "\n" : text).c_str(), stdout);
  std::fflush(stdout);
}

void list_routes(const Options& options) {
  std::string text;
  Json routes = Json::array();
  for (const Route& route : all_routes()) {
    routes.push_back(route.method + " " + route.path);
    text += routes.back().get<std::string>() + "\n";
  }
  print(options, text, {{"routes", routes}});
}

void announce(Portal& portal, int port) {
  const Options& options = portal.options;
  const std::string url = portal.address.url_on(port);
  Json fields = {{"url", url}, {"database", portal.folder.database.string()}};
  std::string text = "The portal is at " +
                     (options.url.empty() ? url : options.url + ", through " + url) +
                     "\nIt keeps everything in " + portal.folder.database.string() + "\n";
  Database database(portal.folder.database);
  if (const std::optional<std::string> password = first_password(database)) {
    fields["administrator"] = {{"name", first_account}, {"password", *password}};
    text += std::string("\nOpen it in a browser, and sign in as its administrator:\n  name      ") +
            first_account + "\n  password  " + *password + "\n\n";
  }
  const Transaction one_moment(database, Transaction::Kind::reading);
  portal.submitted.district_names(database);  // so that no user waits for the register to load
  print(options, text + "Ctrl-C stops it.\n", fields);
  if (!portal.address.is_local() && !portal.address.is_encrypted())
    std::fputs("warning: passwords and cases cross the network unencrypted. Put it behind TLS\n",
               stderr);
}

void serve(const Options& options) {
  block_stop_signals();
  Portal portal{options};
  serve_http(
      options.host, options.port, [&](int port) { announce(portal, port); },
      [&](const Request& request) { return answer(portal, request); });
}

void write_backup(const Options& options) {
  Database database = open_existing(options.data);
  back_up(database, options.backup_file);
  print(options,
        "The backup is in " + options.backup_file +
            ". To restore it, copy it into an empty folder as portal.sqlite, and serve that.\n",
        {{"backup", options.backup_file}});
}

void give_new_password(const Options& options) {
  Database database = open_existing(options.data);
  const Json account = database.row("SELECT id, is_disabled FROM accounts WHERE folded_name = ?",
                                    {folded(options.account)});
  if (account.is_null())
    throw InputError("there is no account named " + in_quotes(options.account));
  if (account["is_disabled"] == 1)
    throw InputError("this account is disabled. An administrator can enable it, in the portal");
  const std::string password = give_temporary_password(database, account["id"]);
  print(options, "The temporary password is " + password + "\n", {{"password", password}});
}

}  // namespace
}  // namespace riskbound::portal

int riskbound_portal(const std::string& command, const riskbound::portal::Options& options) {
  using namespace riskbound::portal;
  umask(S_IRWXG | S_IRWXO);
  std::signal(SIGXFSZ, SIG_IGN);  // so that a file size limit is an error that can be reported
  start_secrets();
  try {
    if (command == "backup")
      write_backup(options);
    else if (command == "password")
      give_new_password(options);
    else if (options.list_routes)
      list_routes(options);
    else
      serve(options);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "error: %s\n", error.what());
    return 2;
  }
  return 0;
}
