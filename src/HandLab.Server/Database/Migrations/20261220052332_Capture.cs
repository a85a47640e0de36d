using System;
using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace HandLab.Server.Database.Migrations
{
    /// <inheritdoc />
    public partial class Capture : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropIndex(
                name: "ix_stations_name",
                table: "stations");

            migrationBuilder.AddColumn<string>(
                name: "camera",
                table: "stations",
                type: "text",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "health",
                table: "stations",
                type: "jsonb",
                nullable: true);

            migrationBuilder.AddColumn<DateTimeOffset>(
                name: "key_expires_at",
                table: "stations",
                type: "timestamp with time zone",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "kind",
                table: "stations",
                type: "text",
                nullable: false,
                defaultValue: "Agent");

            migrationBuilder.AddColumn<DateTimeOffset>(
                name: "consented_at",
                table: "sessions",
                type: "timestamp with time zone",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "lens",
                table: "sessions",
                type: "jsonb",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "lens",
                table: "calibrations",
                type: "jsonb",
                nullable: true);

            migrationBuilder.CreateTable(
                name: "home_links",
                columns: table => new
                {
                    id = table.Column<Guid>(type: "uuid", nullable: false),
                    patient_id = table.Column<Guid>(type: "uuid", nullable: false),
                    station_id = table.Column<Guid>(type: "uuid", nullable: false),
                    side = table.Column<string>(type: "text", nullable: false),
                    protocol = table.Column<string>(type: "text", nullable: false),
                    subject = table.Column<string>(type: "text", nullable: false),
                    created_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: false),
                    created_by = table.Column<string>(type: "text", nullable: false),
                    expires_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: false),
                    revoked_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_home_links", x => x.id);
                    table.ForeignKey(
                        name: "fk_home_links_patients_patient_id",
                        column: x => x.patient_id,
                        principalTable: "patients",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Cascade);
                    table.ForeignKey(
                        name: "fk_home_links_stations_station_id",
                        column: x => x.station_id,
                        principalTable: "stations",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateIndex(
                name: "ix_stations_name",
                table: "stations",
                column: "name",
                unique: true,
                filter: "key_hash IS NOT NULL AND kind = 'Agent'");

            migrationBuilder.CreateIndex(
                name: "ix_home_links_patient_id",
                table: "home_links",
                column: "patient_id");

            migrationBuilder.CreateIndex(
                name: "ix_home_links_station_id",
                table: "home_links",
                column: "station_id");
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropTable(
                name: "home_links");

            migrationBuilder.DropIndex(
                name: "ix_stations_name",
                table: "stations");

            migrationBuilder.DropColumn(
                name: "camera",
                table: "stations");

            migrationBuilder.DropColumn(
                name: "health",
                table: "stations");

            migrationBuilder.DropColumn(
                name: "key_expires_at",
                table: "stations");

            migrationBuilder.DropColumn(
                name: "kind",
                table: "stations");

            migrationBuilder.DropColumn(
                name: "consented_at",
                table: "sessions");

            migrationBuilder.DropColumn(
                name: "lens",
                table: "sessions");

            migrationBuilder.DropColumn(
                name: "lens",
                table: "calibrations");

            migrationBuilder.CreateIndex(
                name: "ix_stations_name",
                table: "stations",
                column: "name",
                unique: true,
                filter: "key_hash IS NOT NULL");
        }
    }
}
