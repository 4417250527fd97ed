#pragma once

#include "store/database.hpp"

namespace riskbound::portal {

/// Throws InputError for a database that is not the portal's, or is from a later release. An
/// empty one has version 0.
int checked_version(Database& database);

/// Brings a database, or an empty file, to this release's version: wholly, or not at all.
void migrate(Database& database);

}  // namespace riskbound::portal
