#include "core/io/text_file.h"

#include "core/io/text.h"
#include "core/model/limits.h"
#include "core/model/names.h"
#include "core/model/problem.h"

#include <QFile>
#include <QFileInfo>
#include <QRegularExpression>
#include <QStringDecoder>

#include <algorithm>
#include <array>

namespace diceflow {
namespace {

using Encoding = QStringConverter::Encoding;

/// Without a mark, wide text shows in where its zero bytes are, since most of it is ASCII.
std::optional<Encoding> unicodeEncoding(std::string_view bytes) {
    if (const auto marked = QStringConverter::encodingForData(QByteArrayView(bytes))) {
        return marked;
    }
    const std::string_view start = bytes.substr(0, 4096);
    std::array<std::size_t, 4> zeros{};
    for (std::size_t i = 0; i < start.size(); ++i) {
        zeros.at(i % 4) += start[i] == '\0' ? 1 : 0;
    }
    const auto mostlyZero = [&](std::size_t place) { return zeros.at(place) * 8 > start.size(); };
    if (mostlyZero(1) && mostlyZero(2)) {
        return mostlyZero(0) ? Encoding::Utf32BE : Encoding::Utf32LE;
    }
    if (mostlyZero(0) || mostlyZero(1)) {
        return mostlyZero(0) ? Encoding::Utf16BE : Encoding::Utf16LE;
    }
    return std::nullopt;
}

std::optional<std::string> decodedAs(QStringDecoder decoder, std::string_view bytes) {
    const QString text = decoder(QByteArrayView(bytes));
    return decoder.hasError() ? std::nullopt : std::optional(text.toStdString());
}

std::optional<std::string> decodedAs(Encoding encoding, std::string_view bytes) {
    return decodedAs(QStringDecoder(encoding, QStringConverter::Flag::Stateless), bytes);
}

/// Qt has this code page only where it was built with ICU.
std::string fromWindows1252(std::string_view bytes) {
    constexpr std::u16string_view from0x80 = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
    QString text = QString::fromLatin1(QByteArrayView(bytes));
    for (QChar& letter : text) {
        if (letter.unicode() >= 0x80 && letter.unicode() < 0xA0) {
            letter = from0x80[letter.unicode() - 0x80U];
        }
    }
    return text.toStdString();
}

/// A file that was edited in two programs may be UTF-8 but for a few letters.
std::string fromMixedText(std::string_view bytes) {
    std::string text;
    while (!bytes.empty()) {
        const bool ascii = static_cast<unsigned char>(bytes.front()) < 0x80;
        const auto end = std::ranges::find_if(bytes, [ascii](char byte) {
            return (static_cast<unsigned char>(byte) < 0x80) != ascii;
        });
        const std::string_view run(bytes.begin(), end);
        text +=
            ascii || QByteArrayView(run).isValidUtf8() ? std::string(run) : fromWindows1252(run);
        bytes.remove_prefix(run.size());
    }
    return text;
}

std::string declaredEncoding(std::string_view bytes) {
    static const QRegularExpression declaration(R"(^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.-]+))");
    return declaration.match(toQt(bytes.substr(0, 200))).captured(1).toLower().toStdString();
}

DecodedText decodeBytes(std::string_view bytes) {
    if (const auto encoding = unicodeEncoding(bytes)) {
        if (auto text = decodedAs(*encoding, bytes)) {
            return {std::move(*text)};
        }
        throw Refusal(std::string("The file starts as ") +
                      QStringConverter::nameForEncoding(*encoding) +
                      " text, but is not. It may be damaged or cut short.");
    }
    // Other code pages hardly ever pass for UTF-8, while editors often leave a stale declaration.
    if (auto text = decodedAs(Encoding::Utf8, bytes)) {
        return {std::move(*text)};
    }
    const std::string declared = declaredEncoding(bytes);
    const bool unsaid =
        declared.empty() || declared.starts_with("utf") || declared.ends_with("ascii");
    if (unsaid || declared.ends_with("1252") || declared == "iso-8859-1" || declared == "latin1") {
        return {unsaid ? fromMixedText(bytes) : fromWindows1252(bytes), unsaid};
    }
    if (QStringDecoder decoder(declared.c_str()); decoder.isValid()) {
        if (auto text = decodedAs(std::move(decoder), bytes)) {
            return {std::move(*text)};
        }
    }
    throw Refusal("The file cannot be read in its declared encoding " + inQuotes(declared) +
                  ". Save it as UTF-8.");
}

void unifyLineEnds(std::string& text) {
    std::size_t kept = 0;
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (text[i] != '\r') {
            text[kept++] = text[i];
        } else if (const std::string_view rest = std::string_view(text).substr(i + 1);
                   !rest.starts_with('\n') && !rest.starts_with("\r\n")) {
            text[kept++] = '\n';
        }
    }
    text.resize(kept);
}

} // namespace

std::string readFileBytes(const QString& path) {
    const QFileInfo info(path);
    if (!info.exists()) {
        throw Refusal("There is no such file.");
    }
    if (info.isDir()) {
        throw Refusal("This is a folder, not a file.");
    }
    QFile file(path);
    if (!file.open(QIODevice::ReadOnly)) {
        throw Refusal("The file cannot be opened: " + file.errorString().toStdString() + ".");
    }
    std::string bytes;
    // In pieces, since a pipe or a device does not tell its size.
    std::array<char, 1U << 16U> piece{};
    while (const qint64 count = file.read(piece.data(), piece.size())) {
        if (count < 0) {
            throw Refusal("The file cannot be read: " + file.errorString().toStdString() + ".");
        }
        bytes.append(piece.data(), static_cast<std::size_t>(count));
        if (bytes.size() > limits::fileBytes) {
            throw Refusal("The file is larger than the limit of " +
                          std::to_string(limits::fileBytes >> 20U) + " MB.");
        }
    }
    return bytes;
}

DecodedText decodeText(std::string_view bytes) {
    if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0") ||
        bytes.starts_with("\x1F\x8B")) {
        throw Refusal("This is a workbook or a compressed file, not text. Unpack it, or save the "
                      "sheet as CSV.");
    }
    DecodedText decoded = decodeBytes(bytes);
    std::string& text = decoded.text;
    // A second mark at the start, and the padding that some programs leave at the end.
    text.erase(0, text.starts_with("\xEF\xBB\xBF") ? 3 : 0);
    text.erase(text.find_last_not_of(std::string_view("\0\x1A", 2)) + 1);
    if (text.find('\0') != std::string::npos) {
        throw Refusal("This is not a text file.");
    }
    unifyLineEnds(text);
    // macOS may store an accent apart from its letter, which would make another name of it.
    text = toQt(text).normalized(QString::NormalizationForm_C).toStdString();
    return decoded;
}

void refuseLine(int line, std::string message) {
    throw Refusal(Problems{{.message = std::move(message), .position = {line, 0}}});
}

} // namespace diceflow
