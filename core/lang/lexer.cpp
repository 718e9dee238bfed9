#include "core/lang/lexer.h"

#include "core/lang/spellings.h"
#include "core/model/names.h"

#include <algorithm>
#include <array>

namespace diceflow {
namespace {

constexpr std::array<std::string_view, 14> reservedWords{
    "if",  "then", "else", "while", "for", "function", "return",
    "and", "or",   "xor",  "not",   "mod", "true",     "false"};
constexpr std::array<std::string_view, 4> forWords{"from", "to", "by", "in"};
constexpr std::array<std::string_view, 4> wordsAfterEnd{"if", "loop", "function", "try"};

std::string_view wordAmong(std::string_view word, std::span<const std::string_view> words) {
    const auto found = std::ranges::find_if(
        words, [word](std::string_view candidate) { return sameName(word, candidate); });
    return found == words.end() ? std::string_view{} : *found;
}

bool isDigit(char character) {
    return character >= '0' && character <= '9';
}

/// The bytes of the name at the start of the text; 0 if none starts there.
std::size_t nameLength(std::string_view text) {
    std::size_t length = 0;
    while (length < text.size()) {
        const std::size_t letter = letterLength(text.substr(length));
        if (letter == 0 && (length == 0 || !isDigit(text[length]))) {
            break;
        }
        length += std::max<std::size_t>(letter, 1);
    }
    return length;
}

std::size_t numberLength(std::string_view text) {
    const auto digitsFrom = [text](std::size_t at) {
        while (at < text.size() && isDigit(text[at])) {
            ++at;
        }
        return at;
    };
    std::size_t end = digitsFrom(0);
    if (text.substr(end).starts_with('.')) {
        end = digitsFrom(end + 1);
    }
    if (end == 0 || text.substr(0, end) == ".") {
        return 0;
    }
    if (end < text.size() && (text[end] == 'e' || text[end] == 'E')) {
        std::size_t digits = end + 1;
        const Spelling sign = symbolAt(text.substr(digits));
        if (sign.plain == "-" || sign.plain == "+") {
            digits += sign.written.size();
        }
        if (digitsFrom(digits) > digits) {
            end = digitsFrom(digits);
        }
    }
    return end;
}

/// A backslash that starts a word, as in "the rate \nu", is no line break.
bool startsMarkupWord(std::string_view text, std::size_t at) {
    return at > 0 && at + 2 < text.size() && text[at] == '\\' &&
           std::string_view(" $({").find(text[at - 1]) != std::string_view::npos &&
           text[at + 2] >= 'a' && text[at + 2] <= 'z';
}

std::size_t restOfLine(std::string_view text) {
    std::size_t length = 0;
    while (length < text.size() &&
           (lineBreakLength(text.substr(length)) == 0 || startsMarkupWord(text, length))) {
        ++length;
    }
    return length;
}

class Lexer {
public:
    explicit Lexer(std::string_view text) : m_text(text) {}

    std::vector<Token> run() {
        while (m_at < m_text.size()) {
            readOne(m_text.substr(m_at));
        }
        return std::move(m_tokens);
    }

private:
    void readOne(std::string_view rest) {
        if (const std::size_t blank = blankLength(rest)) {
            m_at += blank;
        } else if (const std::size_t lineBreak = lineBreakLength(rest)) {
            add(TokenKind::LineBreak, lineBreak);
            m_inForLine = false;
        } else if (rest.starts_with('#') || rest.starts_with("//")) {
            add(TokenKind::Comment, restOfLine(rest));
        } else if (rest.starts_with("/*")) {
            const std::size_t close = rest.find("*/", 2);
            const bool closed = close != std::string_view::npos;
            add(closed ? TokenKind::Comment : TokenKind::Invalid, closed ? close + 2 : rest.size());
        } else if (const std::size_t number = numberLength(rest)) {
            add(TokenKind::Number, number);
        } else if (const std::size_t name = nameLength(rest)) {
            const std::string_view word = keyword(rest.substr(0, name), rest.substr(name));
            add(word.empty() ? TokenKind::Name : TokenKind::Keyword, name, word);
            m_inForLine = m_inForLine || word == "for";
        } else if (rest.starts_with('[') && !touchesName()) {
            readBracketedName(rest);
        } else if (rest.starts_with('"')) {
            const std::size_t close = rest.find('"', 1);
            add(TokenKind::String, close == std::string_view::npos ? restOfLine(rest) : close + 1);
        } else if (const Spelling symbol = symbolAt(rest); !symbol.plain.empty()) {
            add(TokenKind::Symbol, symbol.written.size(), symbol.plain);
        } else {
            add(TokenKind::Invalid, characterLength(rest));
        }
    }

    void readBracketedName(std::string_view rest) {
        const std::size_t close = rest.find_first_of("[]", 1);
        if (close == std::string_view::npos || rest[close] == '[') {
            add(TokenKind::Invalid, restOfLine(rest.substr(0, close)));
        } else {
            add(TokenKind::BracketedName, close + 1);
        }
    }

    /// Words such as `In`, `End` and `To` make good names, so they count only where the grammar
    /// wants them.
    [[nodiscard]] std::string_view keyword(std::string_view word, std::string_view after) const {
        if (const auto reserved = wordAmong(word, reservedWords); !reserved.empty()) {
            return reserved;
        }
        if (m_last.word == "end") {
            return wordAmong(word, wordsAfterEnd);
        }
        if (m_inForLine && endsOperand()) {
            return wordAmong(word, forWords);
        }
        if (sameName(word, "end")) {
            while (const std::size_t blank = blankLength(after)) {
                after.remove_prefix(blank);
            }
            return wordAmong(after.substr(0, nameLength(after)), wordsAfterEnd).empty() ? ""
                                                                                        : "end";
        }
        return {};
    }

    [[nodiscard]] bool afterName() const {
        return m_last.kind == TokenKind::Name || m_last.kind == TokenKind::BracketedName;
    }
    [[nodiscard]] bool touchesName() const { return afterName() && m_last.span.end == m_at; }
    [[nodiscard]] bool endsOperand() const {
        return afterName() || m_last.kind == TokenKind::Number || m_last.word == ")" ||
               m_last.word == "]" || m_last.word == "}" || m_last.word == "true" ||
               m_last.word == "false";
    }

    void add(TokenKind kind, std::size_t length, std::string_view word = {}) {
        const Span span{static_cast<std::uint32_t>(m_at),
                        static_cast<std::uint32_t>(m_at + length)};
        m_tokens.push_back({kind, span, word});
        m_at += length;
        if (kind != TokenKind::Comment) {
            m_last = m_tokens.back();
        }
    }

    std::string_view m_text;
    std::size_t m_at = 0;
    std::vector<Token> m_tokens;
    Token m_last;
    bool m_inForLine = false;
};

} // namespace

std::vector<Token> tokenize(std::string_view text) {
    return Lexer(text).run();
}

std::string_view nameOf(const Token& token, std::string_view text) {
    const std::string_view written = textOf(token.span, text);
    return token.kind == TokenKind::BracketedName ? trimmed(written.substr(1, written.size() - 2))
                                                  : written;
}

bool isBareName(std::string_view name) {
    return !name.empty() && nameLength(name) == name.size() &&
           wordAmong(name, reservedWords).empty();
}

std::string referenceTo(std::string_view name) {
    return isBareName(name) ? std::string(name) : "[" + std::string(name) + "]";
}

} // namespace diceflow
