// Rows of `--format tsv`. Formatting them in Python would take longer than aligning short reads.
// formats/tsv.py defines the format, and the tests hold this to its bytes.
#pragma once

#include <charconv>
#include <string>
#include <string_view>

#include "walker.hpp"

namespace nwsw {

struct TsvRecord {
    std::string_view name;
    int64_t length;
    char strand;
};

class TsvWriter {
  public:
    void add(TsvRecord query, TsvRecord target, const Result& path, std::string_view cigar) {
        text.append(query.name).append(1, '\t').append(target.name).append(1, '\t');
        out_ = numbers_;
        score(path.score);
        *out_++ = query.strand;
        *out_++ = '\t';
        span(path.query_from, path.query_to, query);
        span(path.target_from, path.target_to, target);
        for (const int64_t count : {path.length, path.identities, path.similarities, path.gaps})
            number(count);
        const int64_t hundredths =
            path.length ? (20'000 * path.identities + path.length) / (2 * path.length) : 0;
        number(hundredths / 100, '.');
        number(hundredths / 10 % 10, char('0' + hundredths % 10));
        *out_++ = '\t';
        text.append(numbers_, size_t(out_ - numbers_)).append(cigar).append(1, '\n');
    }

    std::string text;

  private:
    void number(int64_t value, char after = '\t') {
        out_ = std::to_chars(out_, out_ + 20, value).ptr;
        *out_++ = after;
    }

    void score(Score thousandths) {
        if (thousandths < 0) *out_++ = '-';
        const Score size = std::abs(thousandths);
        number(size / 1000, size % 1000 ? '.' : '\t');
        for (Score rest = size % 1000; rest; rest = rest % 100 * 10)
            *out_++ = char('0' + rest / 100);
        if (size % 1000) *out_++ = '\t';
    }

    void span(int64_t from, int64_t to, TsvRecord record) {
        number(from == to ? 0 : record.strand == '+' ? from + 1 : record.length - to + 1);
        number(from == to ? 0 : record.strand == '+' ? to : record.length - from);
        number(record.length);
    }

    char numbers_[16 * 22];
    char* out_ = numbers_;
};

}  // namespace nwsw
