#include "bubblecover/stages/options/digest.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <openssl/evp.h>

#include <array>
#include <bit>
#include <stdexcept>

namespace bubblecover {

Digest::Digest() : context_(EVP_MD_CTX_new(), EVP_MD_CTX_free) {
  if (!context_ || EVP_DigestInit_ex(context_.get(), EVP_sha256(), nullptr) != 1) {
    throw std::runtime_error("OpenSSL cannot compute SHA-256");
  }
}

Digest& Digest::add_bytes(std::string_view bytes) {
  EVP_DigestUpdate(context_.get(), bytes.data(), bytes.size());
  return *this;
}

Digest& Digest::add(std::int64_t number) {
  std::array<char, 8> bytes{};
  for (std::size_t i = 0; i < bytes.size(); ++i) bytes[i] = static_cast<char>(number >> (8 * i));
  return add_bytes({bytes.data(), bytes.size()});
}

Digest& Digest::add(std::string_view text) { return add(std::ssize(text)).add_bytes(text); }

Digest& Digest::add(std::span<const double> numbers) {
  add(std::ssize(numbers));
  // Adding zero turns -0 into 0.
  for (const double number : numbers) add(std::bit_cast<std::int64_t>(number + 0.0));
  return *this;
}

std::string Digest::hex() {
  std::array<unsigned char, 32> bytes{};
  EVP_DigestFinal_ex(context_.get(), bytes.data(), nullptr);
  return fmt::format("{:02x}", fmt::join(bytes, ""));
}

std::uint64_t Digest::seed() { return std::stoull(hex().substr(0, 16), nullptr, 16); }

}  // namespace bubblecover
