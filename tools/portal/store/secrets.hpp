#pragma once
// Passwords and tokens, by libsodium. Call `start_secrets` first.

#include <string>
#include <string_view>

namespace riskbound::portal {

void start_secrets();

/// Argon2id, with a salt of its own. It takes about a tenth of a second, and waits its turn.
std::string hash_password(const std::string& password);
/// With an empty hash it is false, after as much work.
bool is_password(const std::string& hash, const std::string& password);

/// Easy to read out and to type.
std::string random_password();
std::string random_token();

/// In hexadecimal.
std::string digest_of(std::string_view bytes);
/// Its time does not tell where they differ.
bool are_same_secret(const std::string& a, const std::string& b);

}  // namespace riskbound::portal
