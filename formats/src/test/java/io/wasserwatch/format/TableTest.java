package io.wasserwatch.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.wasserwatch.error.RunException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TableTest {
  private static final List<String> CLEAN =
      List.of(
          "a 2024-03-13T09:00:00Z [1.5]",
          "b 2024-03-13T09:00:00Z [-1200.25]",
          "a 2024-03-13T10:30:00Z [2.0]",
          "b 2024-03-13T10:30:00Z [7.0]");

  @TempDir Path folder;

  private Taken read(String table, String... options) throws IOException {
    return Taken.fromFile(
        Files.writeString(folder.resolve("log.csv"), table.replace('¶', '\n').replace('\'', '"')),
        options);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "time,a,b¶2024-03-13 09:00:00,1.5,-1200.25¶2024-03-13 10:30:00,2,7",
        "time,a,b\r2024-03-13 09:00,1.5,'(1,200.25)'\r,,\r \r2024-03-13 10:30,2e0,7\r",
        " b , TIME , a ,¶ −1200.25 , 1710320400 , 1.5 ,¶ 7 , 1710325800 , 2 ,¶",
        "Datum;Uhrzeit;a;b;;¶13.03.24;09.00.00;1,5;-1.200,25;;¶13.03.24;10.30.00;2;7;;¶;;;;;",
        "sep=;¶Date;Time;a;b¶13/03/2024 00:00:00;9:00;1,5;-1 200,25¶13/03/2024 00:00:00;10:30;2;7",
        "Date Time\ta\tnote\tb¶3/13/24 9:00 AM\t1.5\tall is well\t-1200.25¶3/13/24 10:30 AM\t2\t'two¶lines'\t7",
        "date time a b¶2024-03-13  09:00:00  1.5  -1200.25¶2024-03-13  10:30:00  2    7",
        "No,year,month,day,hour,minute,a,b¶1,2024,3,13,9,0,1.5,-1200.25¶2,2024,3,13,10,30,2,7",
        "year,doy,hhmm,a,b¶2024,73,900,1.5,-1200.25¶2024,73,1030,2,7",
        "date,time,a,b¶20240313,0900,1.5,-1200.25¶20240313,1030,2,7",
        "date,a,b¶45364.375,1.5,-1200.25¶45364.4375,2,7",
        "When,a,b¶45364.375,1.5,-1200.25¶45364.4375,2,7",
        "'Plot Title: x'¶'#','Date Time, GMT-04:00','a','b','Stopped'¶1,03/13/24 05:00:00 AM,1.5,-1200.25,¶2,03/13/24 06:30:00 AM,2,7,Logged",
        "'TOA5','site','CR1000','1'¶'TIMESTAMP','RECORD','a','b'¶'TS','RN','V',''¶'','','Avg','Smp'¶'2024-03-13 09:00:00',5,1.5,-1200.25¶'2024-03-13 10:30:00',6,2,7",
        "Site:,north¶Exported,2024-04-01¶¶time,a,b¶,V,Pa¶2024-03-13 09:00,1.5,-1200.25¶time,a,b¶,V,Pa¶2024-03-13 10:30,2,7",
        "time,a,b¶2024-03-13 09:00,1.5,-1200.25¶# restarted¶a,time,b¶2,2024-03-13 10:30,7",
        "# made by a script¶# time,a,b¶1710320400000,1.5,-1200.25¶1710325800000,2,7",
        "'Time','a','b'¶2024-03-13 09:00:00,1.5%,-1.20025 kW¶2024-03-13 10:30:00,2%,7 W",
        "stream,time,value,quality¶a,1710320400,1.5,1¶b,1710320400,-1200.25,1¶a,1710325800,2,1¶b,1710325800,7,0",
        "Series;Time;Value¶a;2024-03-13T10:00:00+01:00;1.5¶b;2024-03-13T10:00:00+01:00;-1200.25¶a;2024-03-13T11:30:00+01:00;2¶b;2024-03-13T11:30:00+01:00;7",
        "entity_id,state,last_changed¶a,1.5,2024-03-13T09:00:00Z¶door,on,2024-03-13T09:00:00Z¶b,-1200.25,2024-03-13T09:00:00Z¶a,2,2024-03-13T10:30:00Z¶b,7,2024-03-13T10:30:00Z",
        "when,room,reading¶2024-03-13 09:00,a,1.5¶2024-03-13 09:00,b,-1200.25¶2024-03-13 10:30,a,2¶2024-03-13 10:30,b,7",
      })
  void aTableSavedAnotherWayGivesTheSameReadings(String table) throws IOException {
    assertThat(read(table).lines()).containsExactlyInAnyOrderElementsOf(CLEAN);
  }

  @Test
  void markersAndEmptyCellsAreMissingValues() throws IOException {
    Taken taken =
        read(
            "time;a¶1;NA¶2;?¶3;'NAN'¶4;unavailable¶5;¶6;-200,0¶7;off¶8;1,5¶9;2",
            "missing=-200 off");
    assertThat(taken.observations)
        .extracting(Observation::missing)
        .containsExactly(1, 1, 1, 1, 1, 1, 1, 0, 0);
    assertThat(taken.letters).isEmpty();
  }

  @Test
  void aBadCellSpoilsNoOtherAndABadRowNoOther() throws IOException {
    Taken taken =
        read(
            "time,a,b¶soon,1,2¶2024-03-13 09:00,1.5,#DIV/0!¶2024-03-13 09:10,'1,2¶2024-03-13 09:20,1,5,2¶"
                + "2024-03-13 09:30,1¶2024-03-13 10:30,2,7"
                + "¶2024-03-13 10:30,2,7".repeat(5));
    assertThat(taken.lines()).startsWith(CLEAN.get(0), CLEAN.get(2), CLEAN.get(3));
    assertThat(taken.letters)
        .extracting(letter -> letter.source().replaceAll(".*log.csv, ", ""), DeadLetter::cause)
        .containsExactly(
            tuple("line 2", DeadLetter.Cause.TIME),
            tuple("line 3", DeadLetter.Cause.VALUE),
            tuple("line 4", DeadLetter.Cause.SYNTAX),
            tuple("line 5", DeadLetter.Cause.SYNTAX),
            tuple("line 6", DeadLetter.Cause.SYNTAX));
  }

  @Test
  void columnsThatAreLeftOutAreNamedAndRepeatedNamesAreNumbered() throws IOException {
    Taken taken = read(",time,t,t,wind¶0,1710320400,1,2,NW¶1,1710320401,3,4,N");
    assertThat(taken.streams()).containsExactly("t", "t (2)");
    assertThat(taken.warnings)
        .containsExactly(
            "Left out as text: 'wind'.", "Left out as row numbers or identifiers: 'column 1'.");
  }

  @Test
  void oneLateDateSettlesTheOrderOfDayAndMonth() throws IOException {
    String early = "date,a" + "¶01/02/2024,1".repeat(3_000);
    assertThat(read(early + "¶13/02/2024,1").lines().get(0))
        .isEqualTo("a 2024-02-01T00:00:00Z [1.0]");
    assertThat(read(early + "¶01/13/2024,1").lines().get(0))
        .isEqualTo("a 2024-01-02T00:00:00Z [1.0]");
    assertThat(read("date,a¶01/02/24 23:30,1¶01/03/24 00:30,1").lines().get(0))
        .isEqualTo("a 2024-01-02T23:30:00Z [1.0]");
  }

  @Test
  void whereNoDateSettlesTheOrderTheOptionIsNamed() throws IOException {
    String table = "date,a¶01/02/2024,1¶01/03/2024,2";
    assertThatThrownBy(() -> read(table))
        .isInstanceOf(RunException.class)
        .hasMessageContainingAll("log.csv", "'01/02/2024' in line 2", "--date-order");
    assertThat(read(table, "date-order=mdy").lines().get(0))
        .isEqualTo("a 2024-01-02T00:00:00Z [1.0]");
  }

  @Test
  void theZoneComesFromTheValueThenTheHeaderThenTheOption() throws IOException {
    String zone = "time-zone=Europe/Berlin";
    assertThat(read("time,a¶2024-07-01 12:00,1", zone).lines())
        .containsExactly("a 2024-07-01T10:00:00Z [1.0]");
    assertThat(read("Date-Time (EDT),a¶2024-07-01 12:00,1¶2024-07-01 12:00Z,2", zone).lines())
        .containsExactly("a 2024-07-01T16:00:00Z [1.0]", "a 2024-07-01T12:00:00Z [2.0]");
  }

  @Test
  void timesWithoutADateCountFrom1970() throws IOException {
    assertThat(read("a¶5.5¶6").lines())
        .containsExactly("a 1970-01-01T00:00:00Z [5.5]", "a 1970-01-01T00:00:01Z [6.0]");
    assertThat(read("Time (ms),a¶250,1").lines())
        .containsExactly("a 1970-01-01T00:00:00.250Z [1.0]");
    assertThat(read("time,a¶23:59:59,1¶00:00:01,2").lines())
        .containsExactly("a 1970-01-01T23:59:59Z [1.0]", "a 1970-01-02T00:00:01Z [2.0]");
  }

  @Test
  void numbersCanBeNames() throws IOException {
    String body = "¶61.5,60.2,58.1¶62.5,60.4,57.0".repeat(4);
    assertThat(read("7701,7655,7702" + body).streams()).containsExactly("7701", "7655", "7702");
    assertThat(read("61,60,58" + body).streams())
        .containsExactly("column 1", "column 2", "column 3");
    assertThat(read("61,60,58" + body, "header=1").streams()).containsExactly("61", "60", "58");
  }

  @Test
  void influxTablesAreNamedAsLineProtocolIsWhateverTagsEachHas() throws IOException {
    String table =
        "#group,false,false,true,false,false,true,true,true¶#default,_result,,,,,,,¶"
            + ",result,table,_start,_time,_value,_field,_measurement,host¶"
            + ",,0,2024-01-01T00:00:00Z,2024-03-13T09:00:00Z,1.5,idle,cpu,a¶¶"
            + "#group,false,false,true,false,false,true,true,true,true¶"
            + ",result,table,_start,_time,_value,_field,_measurement,disk,host¶"
            + ",,1,2024-01-01T00:00:00Z,2024-03-13T09:00:00Z,2,free,fs,1,a";
    assertThat(read(table).lines())
        .containsExactly(
            "cpu/host=a/idle 2024-03-13T09:00:00Z [1.5]",
            "fs/disk=1,host=a/free 2024-03-13T09:00:00Z [2.0]");
  }

  @Test
  void rowsOfSeveralDevicesAreToldApart() throws IOException {
    assertThat(read("time,device_id,t,rh¶1,7,20.5,40¶1,8,21,41¶2,7,20,40¶2,8,22,41").streams())
        .containsExactly("7/t", "7/rh", "8/t", "8/rh");
  }

  @Test
  void optionsNameColumnsByNameOrNumber() throws IOException {
    assertThat(
            read(
                    "p,q,r,s,kind¶1710320400,x,3,4,k",
                    "time-field=P",
                    "stream-field=q",
                    "value-field=4",
                    "group-field=kind")
                .lines())
        .containsExactly("x/s in k 2024-03-13T09:00:00Z [4.0]");
    assertThatThrownBy(() -> read("p,q¶1,2", "value-field=z"))
        .hasMessageContainingAll("no column 'z'", "'p', 'q'");
  }

  @Test
  void aRowCanBeACurveOrABatch() throws IOException {
    String table = "time,sensor,400,450,600¶1710320400,nir,1,2,4";
    assertThat(read(table, "table=curves").lines())
        .containsExactly("nir 2024-03-13T09:00:00Z curve [0.0, 0.25, 1.0, 1.0, 2.0, 4.0]");
    assertThat(read(table, "table=batches").lines())
        .containsExactly("nir 2024-03-13T09:00:00Z batch [1.0, 2.0, 4.0]");
  }

  @Test
  void archivesOfCurvesAreRecognisedAndLoseTheirLabels() throws IOException {
    Taken labelled = read(("1" + " 0.5".repeat(30) + "¶").repeat(4));
    assertThat(labelled.observations)
        .hasSize(4)
        .allSatisfy(curve -> assertThat(curve.numbers()).hasSize(60).endsWith(0.5));
    assertThat(read("# about¶@classLabel true a b¶@data¶1,?,3:a").lines())
        .containsExactly("log 1970-01-01T00:00:00Z curve [0.0, 1.0, 1.0, 3.0] missing 1");
  }
}
