#include "runs/job_process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <fstream>

#include "job/job.hpp"
#include "riskbound/expression/effort.hpp"
#include "store/secrets.hpp"

namespace riskbound::portal {
namespace {

/// After its time, or a stop, a job has this long to write what it has.
constexpr double grace_seconds = 20;

struct JobFolder {
  explicit JobFolder(const std::filesystem::path& jobs)
      : root(jobs / random_token().substr(0, 16)) {
    std::filesystem::create_directories(inputs);
    std::filesystem::create_directory(outputs);
  }
  JobFolder(const JobFolder&) = delete;
  JobFolder& operator=(const JobFolder&) = delete;
  ~JobFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(root, ignored);
  }

  [[nodiscard]] std::string output(const std::filesystem::path& name) const {
    std::ostringstream content;
    if (!(content << std::ifstream(outputs / name.filename(), std::ios::binary).rdbuf()))
      throw std::runtime_error("a job did not write " + name.string());
    return std::move(content).str();
  }

  std::filesystem::path root;
  std::filesystem::path inputs = root / "case";
  std::filesystem::path outputs = root / job_output_folder;
};

bool write_inputs(const JobOrder& order, Database& database, const JobFolder& folder) {
  const Transaction one_moment(database, Transaction::Kind::reading);
  if (database.value("SELECT revision FROM cases WHERE id = ?", {order.case_id}) != order.revision)
    return false;
  for (const Json& file :
       database.rows("SELECT name FROM files WHERE case_id = ?", {order.case_id})) {
    const std::string name = file["name"];
    const Json content = file_content(database, order.case_id, name);
    std::ofstream stream(folder.inputs / name, std::ios::binary);
    stream << content.get_ref<const std::string&>();
    stream.close();
    if (!stream) throw std::runtime_error("cannot write a job's files");
  }
  return true;
}

/// This same program, with none of the server's files or sockets. It never outlives this object.
class JobProcess {
 public:
  JobProcess(const JobOrder& order, const std::filesystem::path& folder) {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) throw std::runtime_error("cannot start a job");
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);
    posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
    std::array<std::string, 5> words = {"riskbound", std::string(job_command), order.kind,
                                        std::to_string(order.seconds),
                                        std::to_string(order.megabytes)};
    std::array<char*, 6> arguments{};
    std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
    const int error =
        posix_spawn(&id_, "/proc/self/exe", &actions, nullptr, arguments.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    if (error != 0) {
      close(ends[0]);
      throw std::system_error(error, std::generic_category(), "cannot start a job");
    }
    printed_ = ends[0];
  }
  JobProcess(const JobProcess&) = delete;
  JobProcess& operator=(const JobProcess&) = delete;
  ~JobProcess() {
    if (id_ != 0) {
      kill(id_, SIGKILL);
      has_succeeded();
    }
    close(printed_);
  }

  void interrupt() const { kill(id_, SIGINT); }

  /// Waits a moment for a line of progress. False once the process has ended.
  bool listen(const std::function<void(const std::string&)>& on_progress) const {
    pollfd waiting{printed_, POLLIN, 0};
    if (poll(&waiting, 1, 50) <= 0) return true;
    std::array<char, 4096> block{};
    const ssize_t count = read(printed_, block.data(), block.size());
    if (count <= 0) return false;
    const std::string lines(block.data(), count - 1);
    on_progress(lines.substr(lines.rfind('\n') + 1, 200));
    return true;
  }

  bool has_succeeded() {
    int status = -1;
    waitpid(std::exchange(id_, 0), &status, 0);
    return status == 0;
  }

 private:
  pid_t id_ = 0;
  int printed_ = -1;
};

}  // namespace

JobResult carry_out(const JobOrder& order, Database& database, const std::filesystem::path& jobs,
                    const std::atomic<JobWish>& wish,
                    const std::function<void(const std::string&)>& on_progress) {
  const JobFolder folder(jobs);
  if (!write_inputs(order, database, folder)) return {};
  JobProcess process(order, folder.inputs);
  Deadline last_moment(order.seconds + std::min<double>(order.seconds, grace_seconds));
  bool is_stopping = false;
  while (process.listen(on_progress)) {
    if (wish == JobWish::abandon) return {};
    if (wish == JobWish::stop && !std::exchange(is_stopping, true)) {
      process.interrupt();
      last_moment = last_moment.within(grace_seconds);
    }
    if (last_moment.passed())
      return {problem_summary<Json>(
          is_stopping ? "the run was stopped before it proved anything"
                      : "the run passed the limit of " + std::to_string(order.seconds) +
                            " s, and was ended before it proved anything")};
  }
  if (!process.has_succeeded())
    return {
        problem_summary<Json>("the run died, and nothing is proved. It may need more memory than " +
                              ("the limit of " + std::to_string(order.megabytes)) + " MB")};
  JobResult result{parse_object(folder.output(job_result_file))};
  for (const std::string& name : result.summary.value("outputs", std::vector<std::string>()))
    result.outputs.emplace_back(name, folder.output(name));
  result.is_finished = true;
  return result;
}

}  // namespace riskbound::portal
