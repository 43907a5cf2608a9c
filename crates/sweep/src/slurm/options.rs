//! The user's options for `sbatch`, read as its `getopt_long` reads them.

use crate::error::{Error, Result, excerpt};

const LOGS: &str = "the logs go to DIR/.padic-cf/slurm, where `padic-cf status` finds them";
const NO_JOB: &str = "it submits no job";

/// The long and short names of each option that would undo a submission, and why.
const REFUSED: &[(&str, Option<char>, &str)] = &[
    ("array", Some('a'), "the array is made from --shards; to run fewer at a time, put --throttle N before `--`"),
    ("output", Some('o'), LOGS),
    ("error", Some('e'), LOGS),
    ("open-mode", None, "the logs are appended to, so that a requeue keeps them"),
    ("chdir", Some('D'), "the jobs are recognised by their folder"),
    ("wrap", None, "the jobs have a script of their own"),
    ("quiet", Some('Q'), "it hides the job ids, which the merge must wait for"),
    ("wait", Some('W'), "it would hold back the later arrays and the merge; follow them with `padic-cf status`"),
    ("test-only", None, NO_JOB),
    ("help", Some('h'), NO_JOB),
    ("usage", None, NO_JOB),
    ("version", Some('V'), NO_JOB),
];
/// The short options that take no value, so that others may follow in the same word.
const FLAGS: &str = "hHOsQvVW";

#[derive(Default)]
pub(super) struct Options {
    /// All but `--dependency`.
    pub passed: Vec<String>,
    pub dependency: Option<String>,
    pub clusters: Option<String>,
}

impl Options {
    pub fn read(words: &[String]) -> Result<Self> {
        let (mut options, mut words) = (Self::default(), words.iter().peekable());
        while let Some(word) = words.next() {
            let refuse =
                |why: &str| Error::BadInput(format!("cannot pass `{}` to sbatch: {why}; leave it out", excerpt(word)));
            let (long, letters, attached) = match (word.strip_prefix("--"), word.strip_prefix('-')) {
                (Some(rest), _) if !rest.is_empty() => {
                    rest.split_once('=').map_or((rest, "", None), |(name, value)| (name, "", Some(value)))
                }
                (None, Some(rest)) if !rest.is_empty() => {
                    let end = rest
                        .char_indices()
                        .find(|(_, c)| !FLAGS.contains(*c))
                        .map_or(rest.len(), |(at, c)| at + c.len_utf8());
                    ("", &rest[..end], Some(&rest[end..]).filter(|value| !value.is_empty()))
                }
                _ => return Err(refuse("sbatch would take it for the script")),
            };
            // A long option may be cut short.
            let is = |name: &str, letter: Option<char>| {
                (!long.is_empty() && name.starts_with(long)) || letter.is_some_and(|c| letters.contains(c))
            };
            if let Some((_, _, why)) = REFUSED.iter().find(|(name, letter, _)| is(name, *letter)) {
                return Err(refuse(why));
            }
            let apart = words.next_if(|next| attached.is_none() && !next.starts_with('-'));
            let value = attached.or(apart.map(String::as_str)).map(String::from);
            if is("dependency", Some('d')) {
                options.dependency = value;
                continue;
            }
            if (long.len() > 2 || long.is_empty()) && is("clusters", Some('M')) {
                options.clusters = value;
            }
            options.passed.extend([word].into_iter().chain(apart).cloned());
        }
        // Only `sbatch` obeys the second of these, so the cluster is made an option for all of Slurm's commands.
        let from_environment = ["SLURM_CLUSTERS", "SBATCH_CLUSTERS"].iter().find_map(|name| std::env::var(name).ok());
        if let Some(cluster) = from_environment.filter(|cluster| options.clusters.is_none() && !cluster.is_empty()) {
            options.passed.push(format!("--clusters={cluster}"));
            options.clusters = Some(cluster);
        }
        if options.clusters.as_ref().is_some_and(|names| names.contains(',') || names == "all") {
            return Err(Error::BadInput(
                "the merge cannot wait for jobs on another cluster; give --clusters one name".into(),
            ));
        }
        Ok(options)
    }
}

#[test]
fn options_are_refused_by_name_however_they_are_spelt() {
    let read = |line: &str| Options::read(&line.split(' ').map(String::from).collect::<Vec<_>>());
    for line in [
        "--array=0-3%1",
        "-a 1",
        "--out x",
        "-ox",
        "--error=x",
        "--wrap ls",
        "-vQ",
        "--qui",
        "--time=5 script.sh",
        "-M a,b",
    ] {
        assert!(read(line).is_err(), "{line}");
    }
    let options = read("-t 5 -pdeQ --wait-all-nodes=1 --dep afterok:7 -M big --hold").unwrap();
    assert_eq!(options.passed.join(" "), "-t 5 -pdeQ --wait-all-nodes=1 -M big --hold");
    assert_eq!((options.dependency.as_deref(), options.clusters.as_deref()), (Some("afterok:7"), Some("big")));
}
