//! Running the binary in a scratch folder.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

pub const BINARY: &str = env!("CARGO_BIN_EXE_padic-cf");
pub const SMALL: &str =
    "primes = [5, 7, 29]\nradicands = { from = -50, to = 300 }\nmax_steps = 200\nalgorithms = ['murru', 'alg5']\n";

#[derive(Debug)]
pub struct Ended {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Ended {
    /// The jobs computed and reused, from the closing message.
    pub fn jobs(&self) -> (u64, u64) {
        let words: Vec<_> = self.stderr.lines().last().unwrap().split(' ').collect();
        (words[0].parse().unwrap(), words[3].parse().unwrap())
    }
}

pub struct Sandbox(tempfile::TempDir);

impl Sandbox {
    /// A folder that holds the experiment e.toml.
    pub fn new(experiment: &str) -> Self {
        let sandbox = Self(tempfile::tempdir().unwrap());
        sandbox.write("e.toml", experiment);
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn edit(&self, name: &str, from: &str, to: &str) {
        assert!(self.read(name).contains(from), "{name} lacks {from}");
        self.write(name, self.read(name).replacen(from, to, 1));
    }

    /// The arguments are split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(BINARY);
        command.args(arguments.split(' ')).current_dir(self.0.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn feed(&self, arguments: &str, input: &str) -> Ended {
        let mut child = self.command(arguments).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Ended { code: output.status.code().unwrap(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }

    #[track_caller]
    pub fn ok(&self, arguments: &str) -> Ended {
        self.fails(0, arguments, "")
    }

    #[track_caller]
    pub fn fails(&self, code: i32, arguments: &str, message: &str) -> Ended {
        let ended = self.feed(arguments, "");
        assert!(ended.code == code && ended.stderr.contains(message), "{arguments}: wanted `{message}` in {ended:?}");
        ended
    }

    #[track_caller]
    pub fn assert_same_results(&self, left: &str, right: &str) {
        for name in ["counts.csv", "jobs.csv", "summary.csv", "manifest.json"] {
            let [left, right] = [left, right].map(|folder| std::fs::read(self.path(folder).join(name)).ok());
            assert!(left == right && (left.is_some() || name == "summary.csv"), "{name} differs");
        }
    }
}
