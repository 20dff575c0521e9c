#include <iostream>
#include <sufsync/sufsync.hpp>
#include <vector>

int main() {
  const std::vector<std::uint8_t> text{'b', 'a', 'n', 'a', 'n', 'a'};
  sufsync::Index::build(text).save("banana.sfx");

  const auto index = sufsync::Index::open("banana.sfx");
  std::vector<std::uint64_t> values{0, 1, 2, 3, 4, 5};
  index.sa(values, values);  // a batch, answered in place
  for (const auto position : values) std::cout << position << ' ';
  std::cout << index.isa(0) << '\n';  // prints: 5 3 1 0 4 2 3
}
