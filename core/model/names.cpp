#include "core/model/names.h"

#include <algorithm>
#include <numeric>
#include <vector>

namespace diceflow {
namespace {

/// Lower case for the letters that UTF-8 writes in two bytes.
unsigned lowerTwoByteLetter(unsigned letter) {
    const auto within = [letter](unsigned first, unsigned last) {
        return letter >= first && letter <= last;
    };
    if ((within(0xC0, 0xDE) && letter != 0xD7) || within(0x391, 0x3AB) || within(0x410, 0x42F)) {
        return letter + 0x20;
    }
    if (within(0x400, 0x40F)) {
        return letter + 0x50;
    }
    if (within(0x100, 0x12F) || within(0x132, 0x137) || within(0x14A, 0x177)) {
        return letter | 1U;
    }
    if (within(0x139, 0x148) || within(0x179, 0x17E)) {
        return letter + (letter & 1U);
    }
    return letter;
}

/// Edits (insert, delete, replace, swap neighbours) that turn one text into the other.
std::size_t editDistance(std::string_view from, std::string_view to) {
    std::vector<std::size_t> twoBack(to.size() + 1);
    std::vector<std::size_t> previous(to.size() + 1);
    std::vector<std::size_t> current(to.size() + 1);
    std::iota(current.begin(), current.end(), 0);
    for (std::size_t i = 1; i <= from.size(); ++i) {
        twoBack.swap(previous);
        previous.swap(current);
        current[0] = i;
        for (std::size_t j = 1; j <= to.size(); ++j) {
            const std::size_t replace = previous[j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1);
            current[j] = std::min({previous[j] + 1, current[j - 1] + 1, replace});
            if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1]) {
                current[j] = std::min(current[j], twoBack[j - 2] + 1);
            }
        }
    }
    return current.back();
}

} // namespace

std::string_view trimmed(std::string_view text) {
    constexpr std::string_view blanks = " \t\r\n";
    const std::size_t first = text.find_first_not_of(blanks);
    if (first == std::string_view::npos) {
        return {};
    }
    return text.substr(first, text.find_last_not_of(blanks) - first + 1);
}

std::string foldedName(std::string_view name) {
    std::string folded(name);
    for (std::size_t i = 0; i < folded.size(); ++i) {
        const unsigned byte = static_cast<unsigned char>(folded[i]);
        if (byte >= 'A' && byte <= 'Z') {
            folded[i] = static_cast<char>(byte + ('a' - 'A'));
        } else if ((byte & 0xE0U) == 0xC0U && i + 1 < folded.size()) {
            const unsigned second = static_cast<unsigned char>(folded[i + 1]);
            const unsigned letter = lowerTwoByteLetter((byte & 0x1FU) << 6U | (second & 0x3FU));
            folded[i] = static_cast<char>(0xC0U | letter >> 6U);
            folded[++i] = static_cast<char>((second & 0xC0U) | (letter & 0x3FU));
        }
    }
    return folded;
}

bool sameName(std::string_view left, std::string_view right) {
    // Rules most pairs out without a copy: two cases of an ASCII letter differ in one bit.
    const auto mayMatch = [](unsigned char one, unsigned char other) {
        return one >= 0x80U || (one | 0x20U) == (other | 0x20U);
    };
    return std::ranges::equal(left, right, mayMatch) &&
           (left == right || foldedName(left) == foldedName(right));
}

std::optional<std::string> nameFault(std::string_view name) {
    if (trimmed(name).empty()) {
        return "A name cannot be empty.";
    }
    if (name.find_first_of("[]") != std::string_view::npos) {
        return "A name cannot contain square brackets.";
    }
    if (trimmed(name) != name) {
        return "A name cannot start or end with a space.";
    }
    return std::nullopt;
}

std::optional<std::string> nearestName(std::string_view name,
                                       std::span<const std::string> candidates) {
    constexpr std::size_t longestCompared = 200;
    if (name.size() > longestCompared) {
        return std::nullopt;
    }
    const std::string wanted = foldedName(name);
    std::size_t best = std::max<std::size_t>(1, (wanted.size() + 1) / 3) + 1;
    std::optional<std::string> nearest;
    for (const std::string& candidate : candidates) {
        const auto [shorter, longer] = std::minmax({candidate.size(), wanted.size()});
        if (longer - shorter >= best) {
            continue;
        }
        const std::size_t distance = editDistance(wanted, foldedName(candidate));
        if (distance < best && distance < longer) {
            best = distance;
            nearest = candidate;
        }
    }
    return nearest;
}

std::string didYouMean(std::string_view name, std::span<const std::string> candidates) {
    const auto nearest = nearestName(name, candidates);
    return nearest ? " Did you mean " + inQuotes(*nearest) + "?" : std::string{};
}

std::string inQuotes(std::string_view text) {
    return std::string(1, '"').append(text).append(1, '"');
}

} // namespace diceflow
