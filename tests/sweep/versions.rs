//! Folders of format version 1.

use std::fs;

use crate::Desk;

const HEADER: &str = "family,n,params,seed,instance,reduced,inputs,gates,engine,status,dimension,\
    dimension_at_most,basis_hash,wall_seconds,cpu_seconds,build_seconds,solve_seconds,\
    peak_rss_bytes,bdd_nodes,bdd_peak_nodes,sat_rounds,sat_conflicts,queries,decisions,\
    timeout_seconds,memory_limit_bytes,detail,format_version";

const ROW: &str = "random-cnf,6,k=3 ratio=1,0,random-cnf n=6 seed=0 k=3 ratio=1,true,13,31,sat,\
    solved,0,0,h09612b07b5ecb5a5,0.002,0.001,,0.0004,5000000,,,4,,,,50,1073741824,";

const PROVENANCE: &str = r#"{
    "format_version": 1, "program_version": "0.1.0", "processor": "any",
    "date": "2026-01-01T00:00:00Z", "title": null, "description": null,
    "plan": { "jobs": 1, "skip": true, "series": [{
        "engines": ["sat"], "family": "random-cnf", "n": [6],
        "params": [{ "k": "3", "ratio": "1" }], "reduce": true, "seeds": 1
    }] },
    "limits": { "timeout_seconds": 50.0, "memory_bytes": 1073741824 }
}"#;

#[test]
fn an_old_folder_is_merged_and_extended_with_every_cell_kept() {
    let extend = "--family random-cnf -n 6 --param ratio=1 --reduce --engines sat,bdd";
    for (stem, flags, rows) in [("results", extend, 2), ("results-0-of-1", "--merge", 1)] {
        let desk = Desk::new();
        desk.write(&format!("out/{stem}.csv"), format!("{HEADER}\n{ROW},1\n"));
        desk.write(&format!("out/{stem}.provenance.json"), PROVENANCE);
        desk.sweep(flags);
        let migrated =
            format!("{HEADER},decide,linear,dont_care,exists\n{ROW},2,false,false,zero,\n");
        assert!(desk.read("out/results.csv").starts_with(&migrated));
        assert_eq!(desk.column("status"), vec!["solved"; rows]);
        assert!(desk.read("out/results.provenance.json").contains("\"format_version\": 2"));
        let mut files = fs::read_dir(desk.path("out")).unwrap().flatten();
        assert!(files.all(|file| file.path().extension().is_none_or(|it| it != "bak")));
    }
}
