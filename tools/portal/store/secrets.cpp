#include "store/secrets.hpp"

#include <sodium.h>

#include <array>
#include <mutex>
#include <stdexcept>

namespace riskbound::portal {
namespace {

/// Each hash takes 64 MB and a whole core.
std::mutex hashing;

using Secret = std::array<unsigned char, 32>;

std::string in_hexadecimal(const Secret& bytes) {
  std::array<char, 2 * sizeof(Secret) + 1> text{};
  return sodium_bin2hex(text.data(), text.size(), bytes.data(), bytes.size());
}

}  // namespace

void start_secrets() {
  if (sodium_init() < 0) throw std::runtime_error("libsodium cannot start");
}

std::string hash_password(const std::string& password) {
  const std::lock_guard lock(hashing);
  std::array<char, crypto_pwhash_STRBYTES> hash{};
  if (crypto_pwhash_str(hash.data(), password.data(), password.size(),
                        crypto_pwhash_OPSLIMIT_INTERACTIVE,
                        crypto_pwhash_MEMLIMIT_INTERACTIVE) != 0)
    throw std::bad_alloc();
  return hash.data();
}

bool is_password(const std::string& hash, const std::string& password) {
  if (hash.empty()) {
    hash_password(password);
    return false;
  }
  const std::lock_guard lock(hashing);
  return crypto_pwhash_str_verify(hash.c_str(), password.data(), password.size()) == 0;
}

std::string random_password() {
  constexpr std::string_view unmistakable = "abcdefghjkmnpqrstuvwxyz23456789";
  std::string password;
  for (int i = 0; i < 16; ++i) {
    if (i > 0 && i % 4 == 0) password += '-';
    password += unmistakable[randombytes_uniform(unmistakable.size())];
  }
  return password;
}

std::string random_token() {
  Secret bytes{};
  randombytes_buf(bytes.data(), bytes.size());
  return in_hexadecimal(bytes);
}

std::string digest_of(std::string_view bytes) {
  Secret digest{};
  crypto_generichash(digest.data(), digest.size(),
                     reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size(), nullptr,
                     0);
  return in_hexadecimal(digest);
}

bool are_same_secret(const std::string& a, const std::string& b) {
  return a.size() == b.size() && sodium_memcmp(a.data(), b.data(), a.size()) == 0;
}

}  // namespace riskbound::portal
