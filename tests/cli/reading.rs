//! Units, limits, matrices, sites and maps, each in the ways that people write them.

use crate::{Folder, Ran, command, finish, ndsr};
use serde_json::{Value, json};

/// Asserts what each text gives at a place in its instance.
#[track_caller]
pub fn assert_reads(flags: &str, cases: &[(&str, &str, Value)]) {
    let wrong = cases.iter().filter_map(|(text, pointer, value)| {
        let ran = ndsr(format!("convert - {flags}").as_str(), text);
        let read: Value = serde_json::from_str(&ran.out).unwrap_or_default();
        let found = read.pointer(pointer).unwrap_or(&Value::Null);
        (ran.code != 0 || found != value)
            .then(|| format!("{text}\n{pointer} is {found}, not {value}\n{}", ran.err))
    });
    let wrong: Vec<String> = wrong.collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

/// One arc and one commodity, each with some columns and their values.
pub fn pair(arc: [&str; 2], commodity: [&str; 2]) -> String {
    let [(a, b), (c, d)] = [arc, commodity].map(<(&str, &str)>::from);
    format!("Arcs\nFrom,To,{a}\nA,B,{b}\n\nCommodities\nFrom,To,{c}\nA,B,{d}\n")
}

/// Each arc as `A-B 5` or, if it is one-way, `A>B 5`.
fn arcs(ran: &Ran) -> String {
    let arc = |arc: &Value| {
        let [from, to] = ["from", "to"].map(|end| arc[end].as_str().unwrap());
        format!(
            "{from}{}{to} {}",
            if arc["two_way"] == true { '-' } else { '>' },
            arc["opening_cost"]
        )
    };
    ran.json()["arcs"].as_array().unwrap().iter().map(arc).collect::<Vec<_>>().join(", ")
}

#[test]
fn a_limit_finds_its_metric_by_name_synonym_or_unit_and_is_converted() {
    for (arc, commodity, limits) in [
        (["Time (h)", "2"], ["Max time (min)", "90"], json!({ "Time (h)": 1.5 })),
        (["Transit time (days)", "2"], ["Max days", "3"], json!({ "Transit time (days)": 3 })),
        (["km,Fahrt (min)", "1,2"], ["Deadline (h)", "2"], json!({ "Fahrt (min)": 120 })),
        (["km,Time", "1,2"], ["Deadline", "5"], json!({ "Time": 5 })),
        (["Latency", "12 ms"], ["Max delay", "0.1 s"], json!({ "Latency (ms)": 100 })),
        (["Time", "30m"], ["Max time", "2:30"], json!({ "Time (min)": 150 })),
        (["Length (m)", "1.2 km"], ["Max distance", "2 miles"], json!({ "Length (m)": 3218.688 })),
        (["km,Uptime", "1,99.95"], ["SLA (%)", "99.9"], json!({ "Uptime": 0.999 })),
        (
            ["Availability (%)", "99.95"],
            ["Min availability", "99.9"],
            json!({ "Availability (%)": 0.999 }),
        ),
        (
            ["Availability", "0.9995"],
            ["Min reliability", ">99.9%"],
            json!({ "Availability": 0.999 }),
        ),
        (["Loss (%)", "0.6"], ["Max loss", "1%"], json!({ "Loss (%)": 1 })),
        (["Loss", "0.6%"], ["Max loss (%)", "1"], json!({ "Loss": 0.01 })),
        (
            ["Failure probability (%)", "0.5"],
            ["Max failure probability", "2%"],
            json!({ "1 − Failure probability": 0.98 }),
        ),
        (
            ["Failure probability", "0.01"],
            ["Min reliability", "0.95"],
            json!({ "1 − Failure probability": 0.95 }),
        ),
        (["latency_us", "100"], ["max_latency_ms", "2"], json!({ "latency_us": 2000 })),
        (["co2_g", "100"], ["max_co2_kg", "2"], json!({ "co2_g": 2000 })),
        (["Noise", "3 dB"], ["Max noise", "<5 dB"], json!({ "Noise (dB)": 5 })),
        (["Time (mm:ss)", "1:30"], ["Max time (s)", "120"], json!({ "Time (mm:ss)": 2 })),
        (["Time (mm:ss)", "1:30"], ["Max time", "2:30"], json!({ "Time (mm:ss)": 2.5 })),
        (["Time (h:mm)", "1:30"], ["Max time (min)", "150"], json!({ "Time (h:mm)": 2.5 })),
        (["Time (mm:ss)", "1:30"], ["Max time", "2:30 h"], json!({ "Time (mm:ss)": 150 })),
        (["Time (s)", "30"], ["Max time", "0:02:30"], json!({ "Time (s)": 150 })),
        (["Time", "2"], ["Max time", "n/a"], Value::Null),
    ] {
        let arc = [format!("Cost,{}", arc[0]), format!("1,{}", arc[1])];
        assert_reads(
            "",
            &[(&pair([&arc[0], &arc[1]], commodity), "/commodities/0/limits", limits)],
        );
    }
}

#[test]
fn a_column_whose_heading_unit_and_values_disagree_is_asked_about() {
    for (arc, commodity, cause) in [
        (["Cost,km", "1,2"], ["Limit", "5"], "does not name \"km\""),
        (["Cost,Latency (ms)", "1,2"], ["Max jitter (ms)", "5"], "fits no metric"),
        (["Cost,RTT (ms)", "1,2"], ["Max latency (ms)", "5"], "does not name"),
        (["Cost,Loss (%)", "1,2"], ["SLA (%)", "99"], "fits no metric"),
        (["Cost,km", "1,2"], ["SLA", "99"], "fits no metric"),
        (["Cost,Time (months)", "1,2"], ["Max time (days)", "9"], "may be in another unit"),
        (["Cost (per tonne),km", "1,2"], ["Demand", "5"], "is per unit of demand"),
        (["Cost,Height (m)", "1,2"], ["Max distance (km)", "5"], "does not name"),
        (["Cost,Time (h)", "1,2"], ["Max time (km)", "5"], "km cannot be converted to h"),
        (["Cost,Time (h)", "1,2"], ["Promise", "5 h"], "could be a limit"),
        (["Cost,Probability", "1,0.02"], ["Demand", "5"], "that an arc fails"),
        (["Cost,Availability (h)", "1,20"], ["Demand", "5"], "no probability"),
        (["Cost (per trip)", "1"], ["Demand", "5"], "once or for each unit"),
        (["Cost,km,Cost/km", "10,2,5"], ["Demand", "5"], "part of \"Cost\" already"),
        (["km,cost_km", "2,5"], ["Demand", "5"], "could be an opening cost"),
        (["Fixed cost (EUR),Unit cost (USD)", "1,2"], ["Demand", "5"], "count them alike"),
        (["length,dir_flag", "1,1"], ["Demand", "5"], "programs differ"),
        (["Cost,Loss", "1,0.006"], ["Max loss (%)", "1"], "only if that holds percentages"),
        (["Cost", "1"], ["Min hops", "2"], "hops take a maximum"),
        (["km,Unit cost (EUR/km)", "3,2"], ["Demand", "5"], "is per length"),
        (["length,lanes", "1,2"], ["Demand", "5"], "could be the opening cost"),
    ] {
        let text = pair(arc, commodity);
        let ran = ndsr("convert -", &text);
        ran.assert_refused(cause);
        let settled = finish(command("convert -").args(ran.advice("error")), &text);
        assert_eq!(settled.code, 0, "{text}{}", settled.err);
    }
}

#[test]
fn a_cell_that_fits_no_reading_is_refused_with_its_place() {
    for (text, cause) in [
        (
            "From,To,Cost,Time\nA,B,1,5 h\nB,C,1,3 km\n",
            "line 3, column \"Time\": \"3 km\" cannot be",
        ),
        (
            "From,To,Cost,Time\nA,B,1,5 h\nB,C,1,3 min\nA,C,1,4\n",
            "line 4, column \"Time\": \"4\" has no unit",
        ),
        ("From,To,Cost\nA,B,€5\nB,C,$6\n", "\"$6\" cannot be converted to EUR"),
        ("From,To,Cost\nA,B,6:00\n", "is a time, not a cost"),
        ("From,To,Cost,Time (s)\nA,B,1,1:30\n", "hours and minutes, or minutes and seconds"),
        ("From,To,Cost,Time (min)\nA,B,1,1:30\n", "hours and minutes, or minutes and seconds"),
        ("From,To,Cost\nA,B,5 or so\nB,C,6\n", "\"5 or so\" is not a number"),
        ("From,To,Cost,Time\nA,B,1,>5\n", "has no worst case"),
        ("From,To,Cost\nA,#N/A,1\n", "line 2: \"#N/A\" is a failed formula"),
        ("Site,x,y\n,1,1\n,2,2\n", "the node's name is missing"),
        ("From,To,Cost/km\nA,B,1\n", "the arcs have no length"),
        ("From,To,Cost\nA,B,1\nC\n", "line 3, column \"To\": the value is missing"),
        ("From,To,Cost\nA,B,1\n\nC,,4\n", "line 4, column \"To\": the value is missing"),
        (&pair(["Cost,Time", "1,2"], ["Max time", "#N/A"]), "\"#N/A\" is not a number"),
        (&pair(["Cost,Time", "1,2"], ["Max time", "?"]), "\"?\" is not a number"),
        (&pair(["Cost,Loss", "1,0.6%"], ["Max loss", "1"]), "has no % as its metric has"),
    ] {
        ndsr("convert -", text).assert_refused(cause);
    }
}

#[test]
fn costs_are_multiplied_by_lengths_and_brought_to_one_unit() {
    for (arc, demand, costs) in [
        (["Length (m),Cost (EUR/km)", "2500,4"], "1", json!([10, null])),
        (["km,Cost", "3,5 €/km"], "1", json!([15, null])),
        (["Miles,Price per mile", "3,5"], "1", json!([15, null])),
        (["Cost,Cost (per tonne)", "7,2"], "500 kg", json!([7, 0.002])),
        (["km,Fixed cost,Variable cost (EUR/tkm)", "10,7,0.5"], "1", json!([7, 5])),
        (["Capex (k€),Unit cost (EUR)", "7,20"], "1", json!([7, 0.02])),
        (["Cost per month", "1.2k"], "1", json!([1200, null])),
        (["Cost", "£1.5m"], "1", json!([1_500_000, null])),
        (["Cost,Unit cost (EUR/Gbps)", "7,2"], "500 MB/s", json!([7, 0.016])),
        (["Cost,Unit cost (EUR/MBps)", "7,2"], "8 Mbps", json!([7, 0.25])),
        (["Cost (thousands),Unit cost (EUR)", "7,20"], "1", json!([7, 0.02])),
        (["Cost", "$-"], "1", json!([0, null])),
    ] {
        let read = ndsr("convert -", &pair(arc, ["Demand", demand])).json();
        assert_eq!(
            json!([read["arcs"][0]["opening_cost"], read["arcs"][0]["flow_cost"]]),
            costs,
            "{arc:?}"
        );
    }
    let rates = "From,To,Cost\nA,B,1\n\nFrom,To,Traffic\nA,B,100M\nB,A,10G\n";
    assert_reads("", &[(rates, "/commodities/1/demand", json!(10_000))]);
}

#[test]
fn totals_and_notes_under_a_table_are_passed_over() {
    for footer in [
        ",,3",
        ",Total,3",
        "Total,,3\nAverage,,1.5",
        "\nDraft",
        "Source: a carrier's quotes,,",
        "Total,Total,3",
    ] {
        let ran = ndsr("convert -", &format!("From,To,Cost\nA,B,1\nB,C,2\n{footer}\n"));
        assert_eq!(arcs(&ran), "A>B 1, B>C 2", "{footer}");
        assert!(ran.err.contains("were not used, from line"), "{footer}");
    }
}

#[test]
fn links_find_their_sites_under_any_usual_heading() {
    for ends in ["Location A,Location B", "From PoP,To PoP", "a_node,b_node", "InputID,TargetID"] {
        let text = format!(
            "City,Site,GPS Lat,GPS Lon\nUlm,U1,48,10\nKiel,K1,54,10\n\n{ends},Cost\nU1,K1,5\n"
        );
        assert_eq!(arcs(&ndsr("convert -", &text)), "Ulm>Kiel 5");
    }
}

#[test]
fn names_that_look_like_one_site_are_reported_and_can_be_joined() {
    for twin in ["Zürich.", "Zurich", "Zuerich", "Zürrich"] {
        let text = format!("From,To,Cost\nBern,Zürich,1\nChur,Zürich,2\n{twin},Basel,3\n");
        let advice = ndsr("convert -", &text).advice("look like one site");
        let joined = finish(command("convert -").args(advice), &text);
        assert_eq!(arcs(&joined), "Bern>Zürich 1, Chur>Zürich 2, Zürich>Basel 3");
    }
    assert!(
        !ndsr("convert -", "From,To\n1.1,11\n-1,1\nSite A,Site AB\nN10,N100\n")
            .err
            .contains("look like")
    );
}

#[test]
fn a_matrix_gives_the_same_links_however_it_is_laid_out() {
    for matrix in [
        ",A,B,C\nA,0,1,2.5\nB,1,0,3\nC,2.5,3,0\n",
        "From/To;A;B;C\nA;-;1;2,5\nB;;-;3\nC;;;-\n",
        "Lengths\n\n,a,b,c\nA,0,1,2.5\n\nB,0,0,3\nC,0,0,0\n",
        ",A,B,C\nA,0,1,2.5\nSouth\nB,1,0,3\nC,2.5,3,0\n",
        ",,To\n,,A,B,C\nFrom,A,0,1,2.5\n,B,1,0,3\n,C,2.5,3,0\n",
        "Distances\nA,B,C\n0,1,2.5\n1,0,3\n2.5,3,0\n",
        "To/From,A,B,C\nA,0,1,2.5\nB,1,0,3\nC,2.5,3,0\n",
        "Site,Lat,Lon,A,B,C\nA,50,8,0,1,2.5\nB,51,8,1,0,3\nC,52,8,2.5,3,0\n",
        ",Region,A,B,C,Supply\nA,N,0,1,2.5,9\nB,N,1,0,3,9\nC,S,2.5,3,0,9\nDemand,,4,4,4\n",
        ",A,B,C,Remark\nA,0,1,2.5,\nB,1,0,3,checked\nC,2.5,3,0,new\n",
        "km,B,C\nA,1,2.5\nB,,3\n",
        "A,B,C\nA,0,1,2.5\nB,1,0,3\nC,2.5,3,0\n",
        ",,A,B,C,Total\n,A,x,1 km,2500 m,3.5\n,B,1 km,x,3 km,4\n,C,2.5 km,3 km,x,5.5\n,Total,3.5,4,5.5,13\n",
    ] {
        assert_eq!(
            arcs(&ndsr("convert -", matrix)).to_uppercase(),
            "A-B 1, A-C 2.5, B-C 3",
            "{matrix}"
        );
    }
    for (matrix, flag, expected) in [
        (",1,2,3\n1,0\n2,4,0\n3,5,6,0\n", "", "2-1 4, 3-1 5, 3-2 6"),
        (",A,B,C\nA,0,1,0\nB,1,0,\nC,0,,0\n", "", "A-B 1"),
        (",A,B\nA,0,1\nB,2,0\n", "", "A>B 1, B>A 2"),
        (",A,B\nA,0,1\nB,2,0\n", "--two-way", "A-B 1"),
        (",A,B\nA,0,1\nB,,0\n", "--one-way", "A>B 1, B>A 1"),
        (",Ö,B,C\nO\u{308},0,1,\nB,1,0,\nC,,,0\n", "", "O\u{308}-B 1"),
        ("Sum of cost,Column Labels\nRow Labels,X,Y,Grand Total\nA,1,2,3\n", "", "A>X 1, A>Y 2"),
        ("From \\ To,X,Y\nA,1,2\n", "", "A>X 1, A>Y 2"),
    ] {
        assert_eq!(arcs(&ndsr(&format!("convert - {flag}"), matrix)), expected, "{matrix}");
    }
    for (matrix, cause) in [
        (",A,B\nA,0,#N/A\nB,1,0\n", "line 2, column \"matrix\": \"#N/A\" is not a number"),
        (",A,B,C\nA,0,1,oops\nB,1,0,2\nC,1,2,0\n", "\"oops\" is not a number"),
        (",A,B,C\nA,0,1,2\nB,1,0,2\nC,tbd,tbd,\n", "line 4"),
        (",A,B\nA,0,1\nB,1,0\nA,0,2\n", "line 4: the matrix lists \"A\" twice"),
        (",A,B,C\nA,0,1,2\nB,1,0,3\nSea,2,3,0\n", "line 4: the row \"Sea\" meets the column \"C\""),
        ("Capacity (Gbit/s)\n,A,B\nA,0,1\nB,1,0\n", "could hold distances, costs or traffic"),
        (",A,B\nA,0,1,5\nB,1,0\n", "more values than the matrix has columns"),
    ] {
        ndsr("convert -", matrix).assert_refused(cause);
    }
}

#[test]
fn a_matrix_that_may_run_from_its_columns_is_asked_about() {
    let costs = "To/From,A,B\nA,0,1\nB,2,0\n";
    ndsr("convert -", costs).assert_refused("could be where its pairs start or end");
    assert_eq!(arcs(&ndsr("convert - --column To/From=from", costs)), "A>B 1, B>A 2");
    assert_eq!(arcs(&ndsr("convert - --column To/From=to", costs)), "B>A 1, A>B 2");
    let with_times = format!("Cost,A,B\nA,0,5\nB,6,0\n\nTime\n{costs}");
    assert_reads("--column To/From=to", &[(&with_times, "/arcs/0/weights/Time", json!(2))]);
    let with_traffic = "Cost,A,B\nA,0,5\nB,5,0\n\nTraffic\nTo/From,A,B\nA,0,1\nB,2,0\n";
    let first = json!({ "from": "B", "to": "A", "demand": 1 });
    assert_reads("--column To/From=to", &[(with_traffic, "/commodities/0", first)]);
    let odd = ndsr("convert -", ",A,B,Einwohner\nA,0,1,900\nB,1,0,800\n");
    assert!(odd.err.contains("only on top or at the side: \"Einwohner\""), "{}", odd.err);
}

#[test]
fn a_clock_is_refused_as_a_limit_on_seconds() {
    let cause = "\"1:30\" could be hours and minutes, or minutes and seconds";
    ndsr("convert -", &pair(["Time (s)", "30"], ["Max time", "1:30"])).assert_refused(cause);
    let text = pair(["Time (s)", "30"], ["Demand", "1"]);
    ndsr("convert - --limit time=1:30", &text).assert_refused(cause);
}

#[test]
fn a_cost_with_no_unit_beside_one_in_thousands_gets_a_note() {
    let ran = ndsr("convert -", "From,To,Cost (k€),Unit cost\nA,B,7,20\n");
    assert_eq!(ran.json()["arcs"][0]["flow_cost"], 20);
    assert!(ran.err.contains("taken to count money alike"), "{}", ran.err);
}

#[test]
fn plain_coordinates_keep_their_unit_for_a_limit() {
    for sites in ["x (m),y (m)\nA,0,0\nB,3000,4000", "x (m),y (km)\nA,0,0\nB,3000,4"] {
        let text = format!("Site,{sites}\n\nFrom,To,Cost\nA,B,1\n");
        assert_reads(
            "--demands all-pairs --limit distance=6km",
            &[
                (&text, "/arcs/0/weights", json!({ "distance (m)": 5000 })),
                (&text, "/commodities/0/limits", json!({ "distance (m)": 6000 })),
            ],
        );
    }
}

#[test]
fn an_export_reads_the_same_under_a_title() {
    let export = include_str!("../fixtures/tables-v2.csv").trim_start_matches('\u{feff}');
    for top in ["sep=,", "Plan for May,\n,", "Author,Kim"] {
        let read = ndsr("convert -", &format!("{top}\n{export}"));
        assert_eq!(read.json(), ndsr("convert -", export).json(), "{top}");
    }
}

#[test]
fn a_dash_in_a_row_of_units_is_no_unit() {
    let text = "From,To,Time,Uptime\n,,h,-\nA,B,2,0.9\n";
    assert_reads("", &[(text, "/arcs/0/weights", json!({ "Time (h)": 2, "Uptime": 0.9 }))]);
}

#[test]
fn a_column_of_yes_and_no_can_force_what_exists_open() {
    let text = "From,To,Cost,Existing\nA,B,1,yes\nB,C,1,no\n";
    let advice = ndsr("convert -", text).advice("could force");
    let read = finish(command("convert -").args(advice), text).json();
    assert_eq!(json!([read["arcs"][0]["fixed"], read["arcs"][1]["fixed"]]), json!(["open", null]));
}

#[test]
fn matrices_of_costs_times_traffic_and_limits_combine() {
    let text = "Costs\n,A,B,C\nA,,10,50\nB,,,10\nC\n\n\
                Travel time\nmin,C,B,A\nC,0,60,30\nB,60,0,60\nA,30,60,0\n\n\
                Traffic matrix\n,A,B,C\nA,9,0,4\nB,,0,0\nC,0,0,0\n\n\
                Max time (h)\n,A,B,C\nA,,5,1\nB,,,5\nC\n";
    let expected =
        json!([{ "from": "A", "to": "C", "demand": 4, "limits": { "Travel time (min)": 60 } }]);
    assert_reads("", &[(text, "/commodities", expected)]);
    assert_eq!(ndsr("solve - --json", text).json()["objective"], 50.0);
}

#[test]
fn a_matrix_that_nothing_names_is_asked_about_beside_other_tables() {
    let folder =
        Folder::with(&[("a.csv", "From,To,Cost\nA,B,7\n"), ("m.csv", ",A,B\nA,0,3\nB,0,0\n")]);
    let ran = folder.ndsr("solve a.csv --with m.csv");
    ran.assert_refused("could hold distances, costs or traffic");
    let line = format!("convert a.csv --with m.csv {}", ran.advice("error").join(" "));
    assert_eq!(
        folder.ndsr(&line).json()["commodities"],
        json!([{ "from": "A", "to": "B", "demand": 3 }])
    );
}

const SQUARE: &str = "Site,x,y\nA,0,0\nB,3,0\nC,3,4\nD,0,5\n";
const EQUATOR: &str = "Town;Latitude;Longitude\nA;0;0\nB;0;1,0\n";

#[test]
fn candidate_links_join_sites_at_a_cost_for_their_length() {
    let links = |flags: &str, text: &str| arcs(&ndsr(&format!("convert - {flags}"), text));
    assert_eq!(
        links("--links nearest:1 --cost-per-km 2", SQUARE),
        "A-B 6, B-C 8, C-D 6.32455532033676"
    );
    assert_eq!(links("--links delaunay", SQUARE).matches('-').count(), 5);
    assert_eq!(links("--links all", SQUARE).matches('-').count(), 6);
    assert_eq!(links("--links all", EQUATOR), "A-B 111.19");
    let partly = "Site,x,y\nA,0,0\nB,3,0\nC,3,4\n\nFrom,To,Cost\nB,A,99\n";
    assert_eq!(links("--links all", partly), "B>A 99, A-C 5, B-C 4");
    let drawn = "graph [ node [ id 1 x 0 y 0 ] node [ id 2 x 0.3 y 0.4 ] ]";
    assert_eq!(links("--links all", drawn), "1-2 0.5");
    ndsr("convert - --links all", "From,To\nA,B\n").assert_refused("nodes with positions");
    ndsr("convert - --links nearest:0", SQUARE).assert_refused("K from 1");
    ndsr("convert - --links all --cost-per-km -1", SQUARE).assert_refused("must be from 0");
}

#[test]
fn a_list_of_sites_is_read_however_it_is_headed_and_framed() {
    for (text, link) in [
        ("stop_name,stop_lat,stop_lon\nA,0,0\nB,0,1\n", "A-B 111.19"),
        ("Site,Lat,Lon\n,deg,deg\nA,1,0\nB,2,0\nTotal,3,0\n", "A-B 111.19"),
        ("Site,Lat,Lon\nA,1,0\nTotal,2,0\n", "A-Total 111.19"),
        ("Site,Old lat,Old lon,Lat,Lon\nA,5,5,0,0\nB,9,9,0,1\n", "A-B 111.19"),
        ("Lat,Lon\n0,0\n0,1\n", "site 1-site 2 111.19"),
    ] {
        assert_eq!(arcs(&ndsr("convert - --links all", text)), link, "{text}");
    }
    let from_qgis = "X,Y,Name\n0.5,0,A\n1.5,0,B\n";
    let advice = ndsr("convert - --links all", from_qgis).advice("could be degrees");
    let ran = finish(command("convert - --links all").args(advice), from_qgis);
    assert_eq!(arcs(&ran), "A-B 111.19");
    ndsr("convert - --links all", "Ort,Breite,Länge\nA,0,0\nB,0,1\n")
        .assert_refused("for sites longitude and latitude");
}

#[test]
fn a_speed_gives_times_that_a_table_or_a_flag_can_limit() {
    let with_demands = format!("{EQUATOR}\nFrom;To;Max latency (ms)\nA;B;2\n");
    assert_reads(
        "--links all --speed fibre",
        &[
            (
                &with_demands,
                "/arcs/0/weights",
                json!({ "distance (km)": 111.19, "time (ms)": 0.55595 }),
            ),
            (&with_demands, "/commodities/0/limits", json!({ "time (ms)": 2 })),
        ],
    );
    let advice = ndsr("convert - --links all", &with_demands).advice("(not used)");
    assert_eq!(advice, ["--speed", "fibre"]);
    let weights = json!({ "distance (m)": 5000, "time (h)": 0.1 });
    for sites in [
        "Site,x (m),y (m)\nA,0,0\nB,3000,4000\n",
        "Site,Easting,Northing\nA,500000,0\nB,503000,4000\n",
    ] {
        assert_reads("--links all --speed 50", &[(sites, "/arcs/0/weights", weights.clone())]);
    }
    let limits = json!({ "distance (km)": 0.5, "time (h)": 1.5, "hops": 2 });
    let flags = "--links all --speed 50 --demands all-pairs --limit time=90min --limit distance=500m --limit hops=2";
    assert_reads(flags, &[(EQUATOR, "/commodities/0/limits", limits)]);
}

#[test]
fn a_limit_flag_fills_only_the_gaps_and_works_with_any_format() {
    let table = "From,To,Cost,Time\nA,B,1,1\n\nFrom,To,Max time\nA,B,7\nB,A,\n";
    let limit = |at: usize| format!("/commodities/{at}/limits/Time");
    assert_reads("--limit time=3", &[(table, &limit(0), json!(7)), (table, &limit(1), json!(3))]);
    let drawn = r#"{"version": 1, "nodes": [{"name": "A", "x": 0, "y": 0}, {"name": "B", "x": 3, "y": 4}],
        "arcs": [{"from": "A", "to": "B", "opening_cost": 1}], "commodities": [{"from": "A", "to": "B"}]}"#;
    assert_reads("--limit distance=9", &[(drawn, "/arcs/0/weights/distance", json!(5))]);
    ndsr("convert - --limit noise=1", table).assert_refused("choose from \"Time\", \"hops\"");
    ndsr("convert - --limit time=-1", table).assert_refused("is negative");
}

#[test]
fn the_readmes_thirty_cities_are_proved_and_written_as_a_map() {
    let sites = include_str!("../../www/examples/sites.csv");
    let map = ndsr("solve - --links nearest:6 --demands all-pairs --stretch 1.5 --geojson", sites);
    assert_eq!(map.json()["status"], "optimal");
    let features = map.json()["features"].as_array().unwrap().clone();
    let cost: f64 = features.iter().filter_map(|it| it["properties"]["cost"].as_f64()).sum();
    assert!((cost - map.json()["objective"].as_f64().unwrap()).abs() < 1e-6);
    let again = ndsr("convert -", &map.out).json();
    assert_eq!(
        [again["nodes"].as_array().unwrap().len(), again["arcs"].as_array().unwrap().len()],
        [30, features.len() - 30]
    );
    ndsr("solve - --geojson --links all", SQUARE).assert_refused("needs the nodes' longitudes");
}

#[test]
fn a_maps_lines_follow_their_geometry_and_snap_to_its_sites() {
    let [geojson, kml] =
        [include_str!("../fixtures/map.geojson"), include_str!("../fixtures/map.kml")]
            .map(|text| ndsr("convert -", text));
    assert_eq!(arcs(&geojson), "West-East 221.28, East-junction 1 111.18");
    assert!(
        geojson.err.contains("by 1.11 km at most")
            && geojson.err.contains("1 feature that is no point")
    );
    assert_eq!(kml.json(), geojson.json());
}

#[test]
fn lines_snap_to_sites_from_another_file_and_projected_ones_are_plain() {
    let lines = r#"{"type": "Feature", "properties": {"source": "survey"}, "geometry": {
        "type": "MultiLineString",
        "coordinates": [[[500300, 0], [500000, 0]], [[500300, 0], [500300, 400]]]}}"#;
    let sites = "Name,Easting,Northing\nA,500001,0\nB,500300,399\n";
    let folder = Folder::with(&[("lines.json", lines), ("a.csv", sites), ("b.csv", EQUATOR)]);
    let ran = folder.ndsr("convert lines.json --with a.csv");
    assert_eq!(arcs(&ran), "A-B 700");
    assert!(ran.err.contains("not degrees"));
    assert_eq!(arcs(&folder.ndsr("convert lines.json --with a.csv --cost-per-km 10")), "A-B 7");
    folder
        .ndsr("convert lines.json --with b.csv")
        .assert_refused("only one kind has its coordinates in degrees");
    ndsr("convert -", &lines.replace("[[500300, 0], [500300", "[[9, 9], [500300"))
        .assert_refused("do not join");
}

#[test]
fn a_line_that_passes_a_site_gets_a_note() {
    let line = r#"{"type": "Feature", "geometry": {
        "type": "LineString", "coordinates": [[0, 0], [0.001, 0], [1, 0], [1, 1]]}}"#;
    let sites = "Site,Lon,Lat\nA,0,0\nB,1,0\nC,1,1\n";
    let folder = Folder::with(&[("line.json", line), ("sites.csv", sites)]);
    let ran = folder.ndsr("convert line.json --with sites.csv");
    assert_eq!(arcs(&ran), "A-C 222.39");
    assert!(ran.err.contains("Lines pass \"B\" without a stop"), "{}", ran.err);
}

#[test]
fn web_mercator_is_turned_into_degrees() {
    let map = r#"{"crs": {"properties": {"name": "urn:ogc:def:crs:EPSG::3857"}}, "features": [
        {"geometry": {"type": "LineString",
            "coordinates": [[0, 8399737.89], [111319.491, 8399737.89]]}}]}"#;
    assert_reads(
        "",
        &[
            (map, "/nodes/1/longitude", json!(1)),
            (map, "/nodes/1/latitude", json!(60)),
            (map, "/arcs/0/opening_cost", json!(55.6)),
        ],
    );
}

#[test]
fn other_graphs_in_json_are_read_and_other_xml_is_named() {
    for text in [
        r#"{"elements": {"nodes": [{"data": {"id": "A"}}, {"data": {"id": "B"}}],
            "edges": [{"data": {"source": "A", "target": "B", "weight": 4}}]}}"#,
        r#"{"directed": false, "nodes": [{"id": "A"}, {"id": "B"}],
            "adjacency": [[{"id": "B", "weight": 4}], [{"id": "A", "weight": 4}]]}"#,
        r#"{"options": {"type": "mixed"}, "nodes": [{"key": "A"}, {"key": "B"}],
            "edges": [{"source": "A", "target": "B", "undirected": true, "attributes": {"cost": 4}}]}"#,
    ] {
        assert_eq!(arcs(&ndsr("convert -", text)), "A-B 4");
    }
    ndsr("convert -", "<gexf><graph/></gexf>").assert_refused("this is GEXF, which we do not read");
    ndsr("convert -", "<network name=\"x\"><layer/></network>").assert_refused("Net2Plan");
    ndsr("convert -", "{\"a\": 1}").assert_refused("the format is not recognised");
}
