#include "spectrum/fixed/branching.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "run/job.hpp"

namespace polarspectrum {
namespace {

constexpr int kDeepestBranching = 8;

std::string branching_text(const Branching& branching) {
  std::string text = '(' + text_of(branching.group);
  for (const Branching& branch : branching.branches) {
    text += '@' + std::to_string(branch.position) + branching_text(branch);
  }
  return text + ';' + branching.scheme + ')';
}

class BranchingReader {
 public:
  BranchingReader(const std::string& text, int size) : text_(text), size_(size) {}

  FixedScheme scheme() {
    FixedScheme read{positions(), branching(0)};
    require(at_ == text_.size());
    return read;
  }

 private:
  void require(bool holds) const {
    if (!holds) throw std::invalid_argument(in_quotes(text_) + " is no scheme of fixed positions");
  }

  std::string up_to(const char* marks) {
    const std::size_t end = text_.find_first_of(marks, at_);
    require(end != std::string::npos);
    const std::size_t begin = std::exchange(at_, end);
    return text_.substr(begin, end - begin);
  }

  std::vector<int> positions() {
    const std::string field = up_to("(");
    if (field.empty()) return {};
    const std::vector<std::vector<int>> lists = positions_from_text(field, size_);
    require(lists.size() == 1);
    return lists[0];
  }

  // From its opening parenthesis on.
  Branching branching(int depth) {
    require(depth <= kDeepestBranching);
    ++at_;
    Branching read;
    if (const std::string group = up_to("@;"); !group.empty()) {
      read.group = permutations_from_text(group, size_);
    }
    while (text_[at_] == '@') {
      ++at_;
      const std::vector<int> position = positions();
      require(position.size() == 1);
      read.branches.push_back(branching(depth + 1));
      read.branches.back().position = position[0];
    }
    require(text_[at_++] == ';');
    read.scheme = up_to(")");
    ++at_;
    return read;
  }

  const std::string& text_;
  int size_;
  std::size_t at_ = 0;
};

}  // namespace

std::string FixedScheme::text() const {
  return (shift.empty() ? "" : text_of({shift})) + branching_text(root);
}

FixedScheme FixedScheme::from_text(const std::string& text, int mother_length) {
  return BranchingReader(text, mother_length).scheme();
}

int most_fixed_ones(int w_end) {
  return std::min(kDeepestBranching, 64 / (32 - __builtin_clz(w_end | 1)));
}

}  // namespace polarspectrum
