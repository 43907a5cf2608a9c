//! However a sweep is split, it ends with the bytes of a clean run.

use crate::common::{SMALL, Sandbox, assert_refused, options, with_results};

#[test]
fn threads_and_shards_change_no_byte() {
    let (sandbox, _) = with_results(&format!("{SMALL}measures = ['growth', 'real_limit']"));
    for threads in [1, 2, 7] {
        let folder = format!("t{threads}");
        sandbox.try_run(&folder, &[], &options(|options| options.threads = threads.try_into().ok())).unwrap();
        sandbox.assert_same_results("out", &folder);
    }
    for count in [1, 3, 50] {
        let (sandbox, folder) = (&sandbox, &format!("s{count}"));
        std::thread::scope(|scope| {
            (1..=count)
                .for_each(|index| drop(scope.spawn(move || sandbox.shard(folder, &[], &format!("{index}/{count}")))));
        });
        sandbox.merge(folder, &[]).unwrap();
        sandbox.assert_same_results("out", folder);
    }
}

#[test]
fn merge_names_missing_duplicate_foreign_and_damaged_shards() {
    let sandbox = Sandbox::new(SMALL);
    let file = |name: &str| sandbox.path(&format!("out/shards/{name}.shard"));
    let refuses = |problem| assert_refused(sandbox.merge("out", &[]), problem);
    refuses("no finished shard");
    sandbox.shard("out", &[], "1/3");
    sandbox.shard("out", &["max_steps=9"], "2/3");
    std::fs::copy(file("1-of-3"), file("copy")).unwrap();
    ["missing: 2/3, 3/3", "duplicate shard 1/3: 1-of-3.shard, copy.shard", "not of this experiment: 2-of-3.shard"]
        .into_iter()
        .for_each(refuses);
    std::fs::remove_file(file("copy")).unwrap();
    ["2/3", "3/3", "1/2"].iter().for_each(|shard| drop(sandbox.shard("out", &[], shard)));
    refuses("from a split into 2 and not 3: 1-of-2.shard");
    std::fs::remove_file(file("1-of-2")).unwrap();
    let whole = std::fs::read(file("2-of-3")).unwrap();
    std::fs::write(file("2-of-3"), &whole[..whole.len() - 1]).unwrap();
    refuses("shard 2/3 is damaged");
    sandbox.shard("out", &[], "2/3");
    sandbox.write("out/shards/._1-of-3.shard", b"\0\x05\x16\x07");
    sandbox.merge("out", &[]).unwrap();
}
